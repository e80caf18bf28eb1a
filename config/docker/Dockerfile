FROM maven:3.9.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY pom.xml ./
COPY .mvn .mvn
COPY src/main src/main
RUN mvn -B -q package -DskipTests

FROM eclipse-temurin:17.0.15_6-jre-jammy
RUN useradd --uid 10001 --no-create-home garnish
WORKDIR /app
COPY --from=build /build/target/*-demo.jar demo.jar
USER 10001
EXPOSE 8080
# Mount config/ at /app/config, and give passwords and a database in the environment.
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-jar", "demo.jar"]
