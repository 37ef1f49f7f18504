#pragma once

#define IS31FL3733_SDB_PIN B7
