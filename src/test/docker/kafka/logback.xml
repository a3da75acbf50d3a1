<configuration>
  <appender name="stdout" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %level %logger{0} %msg%n</pattern>
    </encoder>
  </appender>
  <!-- Testcontainers waits for a line of this logger. -->
  <logger name="org.apache.kafka.server.BrokerLifecycleManager" level="INFO"/>
  <root level="WARN">
    <appender-ref ref="stdout"/>
  </root>
</configuration>
