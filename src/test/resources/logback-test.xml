<!-- Tests provoke faults on purpose, so logs stay off unless -Dtest.log=INFO asks for them. -->
<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %level [%thread] %logger{0} %msg %kvp%n</pattern>
    </encoder>
  </appender>
  <logger name="io.panelmix" level="${test.log:-OFF}"/>
  <root level="${test.kafka.log:-OFF}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
