package io.panelmix.cli;

import org.slf4j.LoggerFactory;

/**
 * Makes the Vector API available without {@code --add-modules}, whose warning on standard error
 * cannot be switched off. It uses the call by which the JDK loads its own agents' modules.
 */
final class VectorApi {
  private VectorApi() {}

  /** Where this fails, the samplers fall back on scalar code that gives the same bits. */
  static void load() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(VectorApi.class).debug("the Vector API was not loaded", e);
    }
  }
}
