#!/bin/sh
exec java -Xmx256m -XX:TieredStopAtLevel=1 -Dlogback.configurationFile=/etc/kafka/docker/logback.xml \
  -cp '/opt/kafka/libs/*' org.apache.kafka.tools.TopicCommand "$@"
