package io.panelmix.stream.format;

/** The figures of an entity's last published assignment, against which the next is judged. */
public record Placement(
    int cluster, float confidence, float newCluster, float surprise, boolean surprising) {
  ByteWriter write(ByteWriter out) {
    out.number(cluster);
    for (float figure : new float[] {confidence, newCluster, surprise}) {
      out.number(Float.floatToIntBits(figure));
    }
    return out.truth(surprising);
  }

  static Placement read(ByteReader in) {
    return new Placement(in.integer(), figure(in), figure(in), figure(in), in.truth());
  }

  private static float figure(ByteReader in) {
    return Float.intBitsToFloat(in.integer());
  }
}
