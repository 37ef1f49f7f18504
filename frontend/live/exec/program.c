#include "frontend/live/exec/program.h"

#include "frontend/cli/command.h"
#include "frontend/cli/signals.h"
#include "frontend/live/exec/device/user_memory.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* A message is an error number, and may carry a descriptor. None of these calls is trapped. */
static void send_message(int channel, int cause, int descriptor)
{
    _Alignas(struct cmsghdr) char room[CMSG_SPACE(sizeof descriptor)] = {0};
    struct msghdr message = {.msg_iov = &(struct iovec){&cause, sizeof cause}, .msg_iovlen = 1};
    if (descriptor >= 0) {
        message.msg_control = room;
        message.msg_controllen = sizeof room;
        struct cmsghdr *header = CMSG_FIRSTHDR(&message);
        *header = (struct cmsghdr){
            .cmsg_len = CMSG_LEN(sizeof descriptor), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
        memcpy(CMSG_DATA(header), &descriptor, sizeof descriptor);
    }
    (void)sendmsg(channel, &message, MSG_NOSIGNAL);
}

/* Gives EPIPE if the other process has gone. */
static int receive_message(int channel, int *descriptor)
{
    int cause = 0;
    _Alignas(struct cmsghdr) char room[CMSG_SPACE(sizeof *descriptor)] = {0};
    struct msghdr message = {.msg_iov = &(struct iovec){&cause, sizeof cause},
                             .msg_iovlen = 1,
                             .msg_control = room,
                             .msg_controllen = sizeof room};
    if (TEMP_FAILURE_RETRY(recvmsg(channel, &message, MSG_CMSG_CLOEXEC)) != sizeof cause) {
        return EPIPE;
    }
    if (descriptor && message.msg_controllen > 0) {
        memcpy(descriptor, CMSG_DATA((struct cmsghdr *)room), sizeof *descriptor);
    }
    return cause;
}

/* As exec will, but a signal may come while the process waits. */
static void drop_signal_handlers(void)
{
    for (int number = 1; number <= SIGTERM; number++) {
        if (!is_signal_ignored(number)) {
            (void)signal(number, SIG_DFL);
        }
    }
}

static int become_program(int channel, char **command, const struct run_folder *folder, bool takes_shim)
{
    drop_signal_handlers();
    (void)prctl(PR_SET_PDEATHSIG, SIGTERM);
    const int obstacle = receive_message(channel, NULL);
    const int trap = obstacle ? -obstacle : trap_install(folder->state->is_virtual);
    send_message(channel, trap < 0 ? -trap : 0, trap);
    if (trap >= 0) {
        close(trap);
    }
    if (receive_message(channel, NULL) != 0) {
        return STATUS_ERROR;
    }
    if (run_folder_export(folder, takes_shim)) {
        execvp(command[0], command);
    }
    const int cause = errno;
    tell_user("cannot run %.300s: %s", command[0], strerror(cause));
    return cause == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_RUN;
}

/* The trap reads a call's arguments from the program's memory, and its descriptors from /proc. */
static int obstacle_to_trap(pid_t process)
{
    static const char sample = 1;
    char copy = 0;
    return copy_from_user(process, &copy, &sample, 1) && access("/proc/self/fd", F_OK) == 0 ? 0 : errno;
}

bool program_prepare(struct program *program, char **command, const struct run_folder *folder, bool takes_shim,
                     struct error *error)
{
    *program = (struct program){.channel = -1, .trap.descriptor = -1};
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0) {
        return fail(error, "cannot start a process: %s", strerror(errno));
    }
    program->channel = ends[0];
    program->process = fork();
    if (program->process == 0) {
        close(ends[0]);
        _exit(become_program(ends[1], command, folder, takes_shim));
    }
    const int cause = errno;
    close(ends[1]);
    if (program->process < 0) {
        return fail(error, "cannot start a process: %s", strerror(cause));
    }
    send_message(program->channel, obstacle_to_trap(program->process), -1);
    program->trap_refusal = receive_message(program->channel, &program->trap.descriptor);
    folder->state->program = program->process;
    folder->state->has_trap = program->trap.descriptor >= 0;
    return true;
}

bool program_start(struct program *program, struct shared_state *run, struct error *error)
{
    if (!trap_start(&program->trap, run, error)) {
        return false;
    }
    send_message(program->channel, 0, -1);
    close(program->channel);
    program->channel = -1;
    return true;
}

void program_release(struct program *program)
{
    if (program->channel >= 0) {
        close(program->channel);
        if (program->process > 0 && kill(program->process, SIGKILL) == 0) {
            (void)waitpid(program->process, NULL, 0);
        }
    }
    trap_end(&program->trap);
}
