server:
  address: 127.0.0.1
  port: 0
  servlet.context-path: /library
management:
  server: { address: 127.0.0.1, port: 0 }
  endpoints.web.exposure.include: routes
spring:
  security.user: { name: reader, password: reader }
  jpa.properties.hibernate.session_factory.statement_inspector: library.Statements
