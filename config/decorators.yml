# Live settings for the demo. Save this file and the change is in force within a second.
# If anything in it is wrong, nothing changes: the log and /actuator/decorators say why.
#
# Each option comes from the nearest scope that sets it:
#   override > rule > method > class > global > default

garnish:
  # Global: for every method that already has the decorator. This attaches nothing.
  decorators:
    # logging:
    #   enabled: false          # silences /calc/add and every other @Logging
    timing:
      slow: 500ms               # /squares keeps its own 250ms: the method is nearer
    note:
      value: from global        # the demo's own decorator; see /scopes/global

  # Rules: for the routes or methods that they name. A later rule wins over an earlier one.
  rules:
    - routes: ["/scopes/rule"]
      decorators:
        note: { value: from a rule }

    # In a rule, "enabled: true" attaches a decorator where none is written.
    # - routes: ["/ping", "GET /comments"]
    #   decorators:
    #     logging: { enabled: true, result: false }
    #     login-check: { enabled: true, roles: [ADMIN] }

    # Methods go by class and name, with * for any text.
    # - methods: ["dev.garnish.demo.calc.Calculator.*"]
    #   decorators:
    #     call-count: { enabled: true }

    # A @Route that is off answers 404.
    # - routes: ["/calc/sub"]
    #   decorators:
    #     route: { enabled: false }
