package io.panelmix.stream.format;

/** FNV-1a of 64 bits with SplitMix64's finalizer. Stored keys hold it, so it can never change. */
public final class StableHash {
  private StableHash() {}

  /** Never negative. */
  public static long of(byte[] bytes) {
    long hash = 0xcbf29ce484222325L;
    for (byte next : bytes) {
      hash = (hash ^ (next & 0xff)) * 0x100000001b3L;
    }
    hash = (hash ^ (hash >>> 30)) * 0xbf58476d1ce4e5b9L;
    hash = (hash ^ (hash >>> 27)) * 0x94d049bb133111ebL;
    return (hash ^ (hash >>> 31)) >>> 1;
  }
}
