# The demo's built-in properties. This file is not in the library jar.
server:
  address: 127.0.0.1
  tomcat.max-http-form-post-size: 64KB

spring:
  application.name: garnish-demo
  main.banner-mode: "off"
  # Without WRITE_DELAY=0, H2 acknowledges a commit up to half a second before writing it.
  datasource.url: jdbc:h2:file:./data/comments;WRITE_DELAY=0
  flyway.locations: classpath:dev/garnish/demo/migration
  data.redis.repositories.enabled: false
  servlet.multipart.enabled: false
  mvc.formcontent.filter.enabled: false
  jackson:
    generator.write-bigdecimal-as-plain: true
    deserialization.fail-on-trailing-tokens: true

# The statements' observations bring a tracing library, for whose ids Boot would leave room in each line.
logging.pattern.correlation: ""

management:
  endpoints.web.exposure.include: health, prometheus, routes, decorators
  endpoint.decorators.access: unrestricted
  # The demo serves without Redis; garnish.settings.failing says when the store is away.
  health.redis.enabled: false
  metrics:
    tags.application: ${spring.application.name}
    distribution.slo.garnish.method.duration: 10us, 25us, 100us, 250us, 1ms, 2500us, 10ms, 25ms, 100ms, 250ms, 1s, 10s

garnish:
  config-file: config/decorators.yml
  console:
    enabled: true
    samples:
      - /calc/add?a=1&b=2
      - /squares?n=5000000
      - /calc/divide?a=1&b=0
      - /fib?n=90
      - /ping
      - /bestsellers
      - /quote?kilos=2
---
spring.config.activate.on-profile: woven
garnish.weaving: true
