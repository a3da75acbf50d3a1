# A stack for one machine: Kafka, workers, the stream, Prometheus and Grafana. Nothing in it
# authenticates, so every port is published on loopback only. See docs/deploy.md.
services:
  kafka:
    image: apache/kafka:4.4.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:9092:9092
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,STACK://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,STACK://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,STACK:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: STACK
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      # The workers make the topics, with room for large records.
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 15s
      timeout: 15s
      retries: 10
      start_period: 1m

  worker:
    build:
      context: .
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    depends_on:
      kafka:
        condition: service_healthy
    environment:
      PANELMIX_BOOTSTRAP_SERVERS: kafka:19092
      PANELMIX_THREADS: "2"
      PANELMIX_SHUTDOWN_GRACE: 20s
    stop_grace_period: 30s
    mem_limit: 3g
    read_only: true
    cap_drop: [ALL]
    # Kafka's compression libraries unpack their native code here.
    tmpfs: ["/tmp:exec,mode=1777"]

  stream:
    build:
      context: .
      dockerfile: deploy/Dockerfile
    command: [stream]
    restart: unless-stopped
    depends_on:
      kafka:
        condition: service_healthy
    environment:
      PANELMIX_BOOTSTRAP_SERVERS: kafka:19092
      PANELMIX_PANEL_ID: events
      PANELMIX_REFRESH: 1m
      PANELMIX_ASSIGNMENTS_FORMAT: json
      PANELMIX_THREADS: "2"
      PANELMIX_SHUTDOWN_GRACE: 20s
      # The stores take their memory beside the heap.
      JAVA_OPTS: -Xmx1g
    stop_grace_period: 30s
    mem_limit: 2g
    read_only: true
    cap_drop: [ALL]
    # A volume for each container, with its stores and the native code that libraries unpack.
    volumes: [/tmp]

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - prometheus:/prometheus

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:3000:3000
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/panelmix.json
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro

volumes:
  kafka:
  prometheus:
