# Two demo instances that share overrides, figures, captured calls and comments, with monitoring. See docs/fleet.md.

x-demo: &demo
  build:
    context: .
    dockerfile: config/docker/Dockerfile
  user: "10001"
  environment:
    SERVER_ADDRESS: 0.0.0.0
    DEMO_USER_PASSWORD: ${DEMO_USER_PASSWORD:?set it}
    DEMO_ADMIN_PASSWORD: ${DEMO_ADMIN_PASSWORD:?set it}
    GARNISH_STORE: redis
    GARNISH_FLEET_CALLS: "true"
    SPRING_DATA_REDIS_HOST: redis
    SPRING_DATA_REDIS_PASSWORD: ${REDIS_PASSWORD:?set it}
    SPRING_DATASOURCE_URL: jdbc:postgresql://postgres/garnish
    SPRING_DATASOURCE_USERNAME: garnish
    SPRING_DATASOURCE_PASSWORD: ${POSTGRES_PASSWORD:?set it}
  # The folder, not the file: a mounted file goes stale when an editor saves by renaming.
  volumes:
    - ./config:/app/config:ro
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }
  healthcheck:
    test: wget -q -O /dev/null http://127.0.0.1:8080/actuator/health
    interval: 5s
    retries: 24

services:
  demo-1:
    <<: *demo
    ports: ["127.0.0.1:8080:8080"]

  demo-2:
    <<: *demo
    ports: ["127.0.0.1:8081:8080"]

  redis:
    image: redis:7.4.2-alpine
    user: redis
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it}
    command: [sh, -c, 'exec redis-server --appendonly yes --requirepass "$$REDISCLI_AUTH"']
    volumes:
      - redis:/data
    healthcheck:
      test: redis-cli ping | grep -q PONG
      interval: 5s

  postgres:
    image: postgres:17.4-alpine
    user: postgres
    environment:
      POSTGRES_USER: garnish
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U garnish
      interval: 5s
      retries: 12

  prometheus:
    image: prom/prometheus:v2.53.4
    user: nobody
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./config/prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    healthcheck:
      test: wget -q -O /dev/null http://127.0.0.1:9090/-/ready
      interval: 5s

  grafana:
    image: grafana/grafana:11.6.0
    user: "472"
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it}
    volumes:
      - ./config/grafana/datasources:/etc/grafana/provisioning/datasources:ro
      - ./config/grafana/dashboards:/etc/grafana/provisioning/dashboards:ro
    depends_on:
      prometheus: { condition: service_healthy }
    healthcheck:
      test: wget -q -O /dev/null http://127.0.0.1:3000/api/health
      interval: 5s
      retries: 12

volumes:
  postgres:
  prometheus:
  redis:
