/* The standard and POSIX headers, the x86 intrinsics, and their more involved macros. */
#define _GNU_SOURCE

#include <assert.h>
#include <complex.h>
#include <ctype.h>
#include <errno.h>
#include <fenv.h>
#include <float.h>
#include <inttypes.h>
#include <iso646.h>
#include <limits.h>
#include <locale.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <stdnoreturn.h>
#include <string.h>
#include <tgmath.h>
#include <threads.h>
#include <time.h>
#include <uchar.h>
#include <wchar.h>
#include <wctype.h>

#include <aio.h>
#include <arpa/inet.h>
#include <cpio.h>
#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <fmtmsg.h>
#include <fnmatch.h>
#include <ftw.h>
#include <glob.h>
#include <grp.h>
#include <iconv.h>
#include <langinfo.h>
#include <libgen.h>
#include <monetary.h>
#include <mqueue.h>
#include <net/if.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <nl_types.h>
#include <poll.h>
#include <pthread.h>
#include <pwd.h>
#include <regex.h>
#include <sched.h>
#include <search.h>
#include <semaphore.h>
#include <spawn.h>
#include <strings.h>
#include <sys/ipc.h>
#include <sys/mman.h>
#include <sys/msg.h>
#include <sys/resource.h>
#include <sys/select.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/time.h>
#include <sys/times.h>
#include <sys/types.h>
#include <sys/uio.h>
#include <sys/un.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <syslog.h>
#include <tar.h>
#include <termios.h>
#include <ulimit.h>
#include <unistd.h>
#include <utime.h>
#include <utmpx.h>
#include <wordexp.h>

#ifdef __x86_64__
#include <immintrin.h>
#endif

struct node { int value; _Atomic(struct node *) next; };

double use(struct node *node, struct sockaddr_in6 *address, struct msghdr *message, int count, ...) {
    va_list arguments;
    va_start(arguments, count);
    int value = va_arg(arguments, struct node *)->value + atomic_load(&node->next)->value;
    va_end(arguments);

    fd_set set;
    FD_ZERO(&set);
    FD_SET(value, &set);
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    struct sigaction action = { .sa_handler = SIG_IGN };
    assert(IN6_IS_ADDR_LOOPBACK(&address->sin6_addr) && CMSG_FIRSTHDR(message)->cmsg_len);
    return isnan(sqrt(2.0f)) + pow(count, 2.0L) + fabs(1.0 + I) + isalpha(value) + offsetof(struct node, next);
}
