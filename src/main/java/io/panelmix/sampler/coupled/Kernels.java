package io.panelmix.sampler.coupled;

/** Finds the fastest {@link BlockKernel} that this JVM can run. The choice changes no result. */
final class Kernels {
  static final BlockKernel FASTEST = load();

  private Kernels() {}

  private static BlockKernel load() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return new ScalarKernel();
    }
    try {
      return Class.forName(Kernels.class.getPackageName() + ".VectorKernel")
          .asSubclass(BlockKernel.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError unusable) {
      // The incubating API may have changed, or the processor's vectors do not suit the blocks.
      return new ScalarKernel();
    }
  }
}
