package io.panelmix.stream.format;

/** What a router tells a shard. The key is an {@link EntityKey}, unless it is a {@link Clock}. */
public sealed interface ShardMessage {
  byte[] toBytes();

  static ShardMessage of(byte[] bytes) {
    ByteReader in = new ByteReader(bytes);
    return switch (in.integer()) {
      case Observed.TAG -> new Observed(in.number(), in.state(), Arrival.read(in));
      case Forget.TAG -> new Forget(Arrival.read(in));
      case Clock.TAG -> new Clock(in.integer(), in.number(), in.number());
      default -> throw new IllegalStateException("a record for a shard is of no known kind");
    };
  }

  /** The entity was in a state at a time. */
  record Observed(long time, String state, Arrival arrival) implements ShardMessage {
    private static final int TAG = 0;

    @Override
    public byte[] toBytes() {
      return arrival.write(new ByteWriter().number(TAG).number(time).state(state)).toBytes();
    }
  }

  /** The entity is to be forgotten. */
  record Forget(Arrival arrival) implements ShardMessage {
    private static final int TAG = 1;

    @Override
    public byte[] toBytes() {
      return arrival.write(new ByteWriter().number(TAG)).toBytes();
    }
  }

  /** A partition of the events is delivering, and these are its two latest event times. */
  record Clock(int partition, long time, long runnerUp) implements ShardMessage {
    private static final int TAG = 2;

    @Override
    public byte[] toBytes() {
      return new ByteWriter().number(TAG).number(partition).number(time).number(runnerUp).toBytes();
    }
  }
}
