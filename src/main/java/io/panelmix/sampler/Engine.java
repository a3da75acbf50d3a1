package io.panelmix.sampler;

/** A way to draw from the posterior. An engine keeps no state between jobs. */
public interface Engine {
  /** The name that users choose it by. */
  String name();

  /** The strongest label that its draws can earn. */
  Guarantee strongestGuarantee();

  /** A bound on the heap that planning and running take, draws included. It does no real work. */
  long memoryBytes(Job job);

  /**
   * Decides cheaply whether the job is within budget, on random streams that the draws do not use.
   *
   * @throws OutOfReachException if it is not, saying why and what would help
   */
  Plan plan(Job job, Execution execution);

  /**
   * Work that was accepted. A perfect sampler now finishes every draw or fails the batch: giving up
   * on slow draws would favour the states that are quick to reach.
   */
  @FunctionalInterface
  interface Plan {
    Sample run();
  }
}
