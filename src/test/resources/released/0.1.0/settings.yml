# Every form of setting that 0.1.0 documents, for its demo.
garnish:
  decorators:
    logging: { level: warn, mask: [iban, card] }
    timing:
      slow: 500ms
    memoize: { maxSize: 200, ttl: 10m }
    note.value: ${note.text:from global}
  rules:
    - routes: ["/ping", "GET /comments"]
      decorators:
        logging: { enabled: true, result: false, value: ruled }
        login-check: { enabled: true, roles: [ADMIN, USER] }
    - methods: ["dev.garnish.demo.calc.Calculator.*", "dev.garnish.demo.Pages#help"]
      decorators:
        call-count: { enabled: true }
    - routes: /calc/sub, /totals/{id}
      decorators:
        timing: { enabled: true, slow: PT1S }
    - routes: ["/calc/sub"]
      decorators:
        route: { enabled: false }
    - routes: ["/fib"]
      decorators:
        guard: { enabled: true, value: "#n < 50", message: Too far. }
