/* launcher [--refuse-seccomp] COMMAND...
 * It is linked statically, so under `exec` the command gets no shim. The option makes it a sandbox of the kind that
 * allows no further filter. */
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

static int refuse_seccomp(void)
{
    struct sock_filter code[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_seccomp, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    const struct sock_fprog program = {sizeof code / sizeof *code, code};
    return prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) || prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program);
}

int main(int argc, char **argv)
{
    const int is_sandbox = argc > 1 && strcmp(argv[1], "--refuse-seccomp") == 0;
    if (argc > 1 + is_sandbox && (!is_sandbox || refuse_seccomp() == 0)) {
        execvp(argv[1 + is_sandbox], argv + 1 + is_sandbox);
    }
    perror("launcher");
    return 99;
}
