<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <pattern>%d{HH:mm:ss} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>

  <!-- Commands report failures in their own words, so libraries stay silent unless asked. -->
  <logger name="io.panelmix" level="${PANELMIX_DEBUG:-WARN}"/>
  <root level="${PANELMIX_DEBUG:-OFF}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
