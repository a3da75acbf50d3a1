package io.panelmix.sampler;

/** A bound or tolerance that a proof rests on did not hold, so no draw of the batch is kept. */
public final class BoundViolatedException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  public BoundViolatedException(String message) {
    super(message);
  }
}
