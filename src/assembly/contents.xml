<?xml version="1.0" encoding="UTF-8"?>
<component xmlns="http://maven.apache.org/ASSEMBLY-COMPONENT/2.2.0"
           xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
           xsi:schemaLocation="http://maven.apache.org/ASSEMBLY-COMPONENT/2.2.0 https://maven.apache.org/xsd/assembly-component-2.2.0.xsd">
  <files>
    <file>
      <source>bin/panelmix</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>bin/panelmix.cmd</source>
      <outputDirectory>bin</outputDirectory>
      <lineEnding>crlf</lineEnding>
    </file>
  </files>

  <fileSets>
    <fileSet>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>docs/**</include>
        <include>examples/**</include>
        <include>samples/**</include>
        <include>schemas/**</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}/completion</directory>
      <outputDirectory>completion</outputDirectory>
    </fileSet>
  </fileSets>

  <!-- What only the embedded broker needs goes in a folder that a deployment can delete. -->
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <useTransitiveFiltering>true</useTransitiveFiltering>
      <excludes>
        <exclude>org.apache.kafka:kafka_2.13</exclude>
        <exclude>org.apache.kafka:kafka-metadata</exclude>
        <exclude>org.apache.kafka:kafka-server</exclude>
        <exclude>org.apache.kafka:kafka-server-common</exclude>
      </excludes>
    </dependencySet>
    <dependencySet>
      <outputDirectory>lib/broker</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <useTransitiveFiltering>true</useTransitiveFiltering>
      <includes>
        <include>org.apache.kafka:kafka_2.13</include>
        <include>org.apache.kafka:kafka-metadata</include>
        <include>org.apache.kafka:kafka-server</include>
        <include>org.apache.kafka:kafka-server-common</include>
      </includes>
    </dependencySet>
  </dependencySets>
</component>
