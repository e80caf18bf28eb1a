server.address: 127.0.0.1
spring:
  threads.virtual.enabled: true
  security.user: { name: admin, password: admin, roles: ADMIN }
management:
  endpoints.web.exposure.include: routes, decorators, metrics
  endpoint.decorators.access: unrestricted
garnish:
  console.enabled: true
  rules:
    - routes: /stock/**
      decorators:
        login-check: { enabled: true }
