#include "frontend/live/exec/trap/trap.h"

#include "frontend/live/exec/trap/answers.h"

#include <errno.h>
#include <linux/filter.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <unistd.h>

/* These are newer than some systems' headers. From Linux 5.19, a signal does not cut short a call that is being
 * answered; from 6.6, the caller and the answering thread can share a processor, which is much quicker. */
#define FILTER_WAITS_KILLABLY (1U << 5)
#define SET_NOTIFICATION_FLAGS _IOW('!', 4, uint64_t)
#define WAKE_ON_SAME_PROCESSOR 1UL

/* The answers have 64-bit layouts, and need Linux 5.9 to hand out a descriptor. */
static bool is_system_fit(void)
{
    struct utsname system;
    return sizeof(long) == sizeof(uint64_t) && uname(&system) == 0 && strverscmp(system.release, "5.9") >= 0;
}

/* libseccomp 2.5 cannot pass FILTER_WAITS_KILLABLY, so its program is loaded by hand. */
static int load_filter(scmp_filter_ctx filter)
{
    static struct sock_filter code[BPF_MAXINSNS];
    const int file = memfd_create("filter", MFD_CLOEXEC);
    const ssize_t size = file >= 0 && seccomp_export_bpf(filter, file) == 0 ? pread(file, code, sizeof code, 0) : -1;
    if (size < 0 || close(file) != 0 || prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) != 0) {
        return -errno;
    }
    const struct sock_fprog program = {(unsigned short)((size_t)size / sizeof *code), code};
    const unsigned long flags = SECCOMP_FILTER_FLAG_NEW_LISTENER | SECCOMP_FILTER_FLAG_SPEC_ALLOW;
    long descriptor = syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags | FILTER_WAITS_KILLABLY, &program);
    if (descriptor < 0 && errno == EINVAL) {
        descriptor = syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags, &program);
    }
    return descriptor < 0 ? -errno : (int)descriptor;
}

int trap_install(bool is_time_virtual)
{
    /* This spares libseccomp its own probing, so that a refusal comes from the kernel, with its reason. */
    enum { API_WITH_NOTIFICATIONS = 5 };
    scmp_filter_ctx filter =
        is_system_fit() && seccomp_api_set(API_WITH_NOTIFICATIONS) == 0 ? seccomp_init(SCMP_ACT_ALLOW) : NULL;
    if (!filter) {
        return -ENOSYS;
    }
    const int problem = add_trap_rules(filter, is_time_virtual);
    const int result = problem ? problem : load_filter(filter);
    seccomp_release(filter);
    return result;
}

static void answer_one(const struct trap *trap)
{
    struct seccomp_notif notification = {0};
    if (ioctl(trap->descriptor, SECCOMP_IOCTL_NOTIF_RECV, &notification) != 0) {
        return; /* a signal has interrupted the call */
    }
    const long result = answer_call(trap->run, trap->descriptor, &notification);
    struct seccomp_notif_resp response = {.id = notification.id};
    if (result == PASS_ON) {
        response.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
    } else if (result < 0) {
        response.error = (int32_t)result;
    } else {
        response.val = result;
    }
    (void)ioctl(trap->descriptor, SECCOMP_IOCTL_NOTIF_SEND, &response);
}

/* Until it is stopped, or no process is left under the filter. */
static void *answer_all(void *context)
{
    const struct trap *trap = context;
    struct pollfd entries[] = {{trap->descriptor, POLLIN, 0}, {trap->stop, POLLIN, 0}};
    while (!entries[1].revents && !(entries[0].revents & ~POLLIN)) {
        if (poll(entries, COUNT_OF(entries), -1) > 0 && (entries[0].revents & POLLIN)) {
            answer_one(trap);
        }
    }
    return NULL;
}

bool trap_start(struct trap *trap, struct shared_state *run, struct error *error)
{
    if (trap->descriptor < 0) {
        return true;
    }
    (void)ioctl(trap->descriptor, SET_NOTIFICATION_FLAGS, WAKE_ON_SAME_PROCESSOR);
    trap->run = run;
    trap->stop = eventfd(0, EFD_CLOEXEC);

    /* Signals are for the main thread. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const int cause = trap->stop < 0 ? errno : pthread_create(&trap->thread, NULL, answer_all, trap);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    trap->is_running = cause == 0;
    return trap->is_running || fail(error, "cannot start a thread: %s", strerror(cause));
}

/* It keeps no other descriptor, so that a pipe from `exec` ends when its users do. */
static void stay_behind(struct trap *trap)
{
    (void)setsid();
    (void)signal(SIGTERM, SIG_DFL);
    trap->descriptor = dup2(trap->descriptor, STDIN_FILENO);
    trap->stop = -1;
    closefrom(STDIN_FILENO + 1);
    if (chdir("/") == 0) {
        answer_all(trap);
    }
    _exit(EXIT_SUCCESS);
}

void trap_end(struct trap *trap)
{
    if (trap->is_running) {
        (void)eventfd_write(trap->stop, 1);
        pthread_join(trap->thread, NULL);
        close(trap->stop);
        struct pollfd entry = {trap->descriptor, POLLIN, 0};
        if ((poll(&entry, 1, 0) <= 0 || !(entry.revents & POLLHUP)) && fork() == 0) {
            stay_behind(trap);
        }
    }
    if (trap->descriptor >= 0) {
        close(trap->descriptor);
    }
    *trap = (struct trap){.descriptor = -1};
}
