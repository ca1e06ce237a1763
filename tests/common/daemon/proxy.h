/* A TCP relay on loopback, on threads of its own: a SOCKS5 proxy, or a slow link. Whatever it is
 * asked for, it connects only to the address that it was made with. */
#pragma once

#include "tests/common/daemon/deployment.h"

typedef struct {
    bool socks;
    double bytes_a_second; /* in each direction; 0 for no limit */
    double delay;          /* seconds, one way */
} ProxyTerms;

typedef struct Proxy Proxy;

/* `target` is from reserved_address. It lives until the test ends. */
Proxy *proxy_new(const char *target, ProxyTerms terms);

/* 127.0.0.1:PORT. */
const char *proxy_endpoint(const Proxy *proxy);

/* What it has carried in both directions. */
int proxy_bytes(const Proxy *proxy);

/* How many SOCKS5 requests named the host "ministry.invalid". */
int proxy_named_requests(const Proxy *proxy);
