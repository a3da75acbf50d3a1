package io.panelmix.sampler.coupled;

/** Finds the fastest {@link BlockKernel} that this JVM can run. The choice changes no result. */
final class Kernels {
  static final BlockKernel FASTEST = load();

  private Kernels() {}

  private static BlockKernel load() {
    try {
      return Class.forName(Kernels.class.getPackageName() + ".VectorKernel")
          .asSubclass(BlockKernel.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError unusable) {
      // The incubating module is absent or changed, or the processor's vectors do not suit.
      return new ScalarKernel();
    }
  }
}
