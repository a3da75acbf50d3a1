package io.panelmix.stream.config;

/**
 * What the brokers' topics fix for a stream.
 *
 * @param shards the tasks that share the entities
 * @param collectors the tasks that share the panels' samples
 * @param snapshotLimit the most bytes of a snapshot's record
 * @param letterLimit the most bytes of a dead letter's record
 */
public record TopicLayout(int shards, int collectors, int snapshotLimit, int letterLimit) {}
