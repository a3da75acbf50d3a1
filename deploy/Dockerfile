# From the top of the checkout: docker build -f deploy/Dockerfile -t panelmix:0.2.0 .

# Maven with a JDK 17 or later.
ARG BUILD_IMAGE=maven:3.9-eclipse-temurin-17
# Java 17 or later, with a shell for the launcher and wget for the health check.
ARG RUNTIME_IMAGE=eclipse-temurin:17-jre-noble

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip -Darchives.skip package \
    && rm -r target/dist/panelmix/lib/broker

FROM ${RUNTIME_IMAGE}
COPY --from=build /src/target/dist/panelmix /opt/panelmix
# A number, so that Kubernetes can tell that it is not root.
USER 10001:10001
ENV PATH=/opt/panelmix/bin:$PATH \
    PANELMIX_METRICS_HOST=0.0.0.0 \
    PANELMIX_METRICS_PORT=9404
EXPOSE 9404
HEALTHCHECK --start-period=30s CMD wget -q -O /dev/null "http://127.0.0.1:${PANELMIX_METRICS_PORT}/healthz"
ENTRYPOINT ["panelmix"]
CMD ["worker"]
