# What 0.2.0 added to the file's forms and options, for its demo.
garnish:
  decorators:
    retry: { attempts: 2, delay: 0.5ms, max-delay: 1s, "on": [java.lang.RuntimeException], except: java.lang.IllegalStateException }
    capture: { mask: [iban] }
  rules:
    - routes: ["/ping"]
      decorators:
        login-check: { enabled: true, roles: [ADMIN, USER] }
        tracing: { enabled: true, value: ping }
        timeout: { enabled: true, value: 1m }
    - routes: ["/times3"]
      decorators:
        rate-limit: { enabled: true, value: 2/365d, shared: true }
    - routes: ["/times5"]
      decorators:
        rate-limit: { enabled: true, value: 2/365d, shared: true, per: address }
    - routes: ["/twice"]
      decorators:
        rate-limit: { enabled: true, value: 2/365d, shared: true, per: caller }
---
garnish.rules:
  - methods: ["Calculator#add", "dev.garnish.demo.quote.*Supplier.*"]
    decorators:
      follow: { enabled: true, arguments: false }
      bulkhead: { enabled: true, value: 8, max-wait: 50ms }
      circuit-breaker: { enabled: true, failure-rate: 60, window: 10, open-for: 5s, except: [java.lang.ArithmeticException] }
