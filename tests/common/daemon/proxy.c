#include "tests/common/daemon/proxy.h"

#include <netinet/in.h>
#include <unistd.h>

enum { CHUNK_BYTES = 4096 };

struct Proxy {
    ProxyTerms terms;
    int listener;
    struct sockaddr_in target;
    const char *endpoint;
    GThread *acceptor;
    GPtrArray *threads;
    GArray *sockets;
    gint bytes;
    gint named_requests;
};

typedef struct {
    gint64 due;
    ssize_t size; /* 0 or less at the end */
    char data[CHUNK_BYTES];
} Chunk;

typedef struct {
    Proxy *proxy;
    int from;
    int to;
    GAsyncQueue *chunks;
} Direction;

static void *deliver(void *context)
{
    Direction *direction = context;
    for (;;) {
        g_autofree Chunk *chunk = g_async_queue_pop(direction->chunks);
        gint64 wait = chunk->due - g_get_monotonic_time();
        g_usleep((gulong)MAX(wait, 0));
        if (chunk->size <= 0)
            return NULL;
        (void)send(direction->to, chunk->data, (size_t)chunk->size, MSG_NOSIGNAL);
    }
}

static void *carry(void *context)
{
    g_autofree Direction *direction = context;
    ProxyTerms terms = direction->proxy->terms;
    g_autoptr(GAsyncQueue) chunks = direction->chunks = g_async_queue_new();
    GThread *deliverer = g_thread_new("deliver", deliver, direction);
    gint64 free_at = 0;
    for (ssize_t size = 1; size > 0;) {
        Chunk *chunk = g_new(Chunk, 1);
        size = chunk->size = recv(direction->from, chunk->data, CHUNK_BYTES, 0);
        g_atomic_int_add(&direction->proxy->bytes, (int)MAX(size, 0));
        gint64 now = g_get_monotonic_time();
        free_at = MAX(free_at, now);
        if (terms.bytes_a_second > 0)
            free_at += (gint64)((double)size / terms.bytes_a_second * G_USEC_PER_SEC);
        chunk->due = free_at + (gint64)(terms.delay * G_USEC_PER_SEC);
        g_async_queue_push(chunks, chunk);
    }
    g_thread_join(deliverer);
    shutdown(direction->to, SHUT_WR);
    return NULL;
}

static bool take(int client, uint8_t *data, size_t size)
{
    return recv(client, data, size, MSG_WAITALL) == (ssize_t)size;
}

/* RFC 1928, without authentication, for a request by host name. */
static bool greet(Proxy *proxy, int client)
{
    uint8_t data[UINT8_MAX + 3] = {0};
    if (!take(client, data, 2) || data[0] != 5 || !take(client, data, data[1]) ||
        send(client, "\5\0", 2, MSG_NOSIGNAL) != 2 || !take(client, data, 5) ||
        memcmp(data, "\5\1\0\3", 4) != 0)
        return false;
    size_t length = data[4];
    if (!take(client, data, length + 2))
        return false;
    data[length] = 0;
    g_atomic_int_add(&proxy->named_requests, g_str_equal(data, "ministry.invalid"));
    return true;
}

static void join(Proxy *proxy, int client)
{
    int server = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    g_array_append_vals(proxy->sockets, (int[]){client, server}, 2);
    bool greeted = !proxy->terms.socks || greet(proxy, client);
    bool reached =
        greeted && connect(server, (struct sockaddr *)&proxy->target, sizeof proxy->target) == 0;
    if (proxy->terms.socks)
        (void)send(client, (uint8_t[10]){5, reached ? 0 : 5, 0, 1}, 10, MSG_NOSIGNAL);
    if (!reached)
        shutdown(client, SHUT_RDWR);
    for (int i = 0; reached && i < 2; i++) {
        Direction direction = {proxy, i ? client : server, i ? server : client, NULL};
        g_ptr_array_add(proxy->threads,
                        g_thread_new("carry", carry, g_memdup2(&direction, sizeof direction)));
    }
}

static void *accept_all(void *context)
{
    Proxy *proxy = context;
    for (int client; (client = accept(proxy->listener, NULL, NULL)) >= 0;)
        join(proxy, client);
    return NULL;
}

static void proxy_destroy(void *context)
{
    Proxy *proxy = context;
    shutdown(proxy->listener, SHUT_RDWR);
    g_thread_join(proxy->acceptor);
    for (guint i = 0; i < proxy->sockets->len; i++)
        shutdown(g_array_index(proxy->sockets, int, i), SHUT_RDWR);
    for (guint i = 0; i < proxy->threads->len; i++)
        g_thread_join(proxy->threads->pdata[i]);
    g_ptr_array_unref(proxy->threads);
    g_array_unref(proxy->sockets);
    g_free(proxy);
}

Proxy *proxy_new(const char *target, ProxyTerms terms)
{
    Proxy *proxy = g_new(Proxy, 1);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    *proxy =
        (Proxy){terms, socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0), address,
                .threads = g_ptr_array_new(), .sockets = g_array_new(FALSE, FALSE, sizeof(int))};
    proxy->target.sin_port = htons((uint16_t)g_ascii_strtoull(strrchr(target, ':') + 1, NULL, 10));
    socklen_t size = sizeof address;
    cr_assert(bind(proxy->listener, (struct sockaddr *)&address, size) == 0);
    cr_assert(getsockname(proxy->listener, (struct sockaddr *)&address, &size) == 0);
    cr_assert(listen(proxy->listener, SOMAXCONN) == 0);
    proxy->endpoint = test_text("127.0.0.1:%d", ntohs(address.sin_port));
    proxy->acceptor = g_thread_new("accept", accept_all, proxy);
    return test_keep(proxy, proxy_destroy);
}

const char *proxy_endpoint(const Proxy *proxy)
{
    return proxy->endpoint;
}

int proxy_bytes(const Proxy *proxy)
{
    return g_atomic_int_get(&proxy->bytes);
}

int proxy_named_requests(const Proxy *proxy)
{
    return g_atomic_int_get(&proxy->named_requests);
}
