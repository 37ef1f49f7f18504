/* The requests that drive the bus a byte at a time. Each gets the line after its keyword. */
#ifndef FRONTEND_LIVE_SOCKET_BYTE_REQUESTS_H
#define FRONTEND_LIVE_SOCKET_BYTE_REQUESTS_H

#include "frontend/live/socket/request.h"

bool answer_start(struct request *request);
bool answer_stop(struct request *request);
bool answer_address(struct request *request);
bool answer_write(struct request *request);
bool answer_read(struct request *request);

#endif
