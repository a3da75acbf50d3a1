package io.panelmix.summary;

/** The probability that a series is in the cluster with this id. */
public record Membership(int cluster, float probability) {}
