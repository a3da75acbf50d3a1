# Stand-ins for published images, with their paths, commands and kinds of user. See ./stand-ins.

FROM stand-in/java AS maven
COPY maven /opt/maven
COPY settings.xml /root/.m2/
ENV PATH=/opt/maven/bin:$PATH MAVEN_OPTS=-XX:TieredStopAtLevel=1

FROM stand-in/java AS kafka
COPY jars /opt/kafka/libs
COPY kafka/kafka-topics.sh /opt/kafka/bin/
COPY kafka/run kafka/logback.xml /etc/kafka/docker/
RUN mkdir -p /opt/kafka/config /var/lib/kafka/data && chown 1000 /opt/kafka/config /var/lib/kafka/data
USER 1000
EXPOSE 9092
CMD ["/etc/kafka/docker/run"]

FROM stand-in/java AS prometheus
COPY prometheus /bin/
RUN mkdir /prometheus && chown 65534 /prometheus
USER 65534
WORKDIR /prometheus
ENTRYPOINT ["prometheus"]
CMD ["--config.file=/etc/prometheus/prometheus.yml", "--storage.tsdb.path=/prometheus"]
