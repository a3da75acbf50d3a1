package io.panelmix.stream;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.IndexType;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/**
 * Makes all stores share one cache for their blocks, indexes, filters and write buffers, so memory
 * grows with neither entities nor shards. Streams makes one of these for each store.
 */
public final class StoreMemory implements RocksDBConfigSetter {
  /** The Streams property that holds the cache's size in bytes. */
  static final String BYTES = "panelmix.store.bytes";

  private static final double INDEX_SHARE = 0.2;
  private static final double FILTER_SHARE = 0.02;

  /** By size. They live as long as the process, since stores come and go with their tasks. */
  private static final Map<Long, Shared> SHARED = new ConcurrentHashMap<>();

  private record Shared(Cache cache, WriteBufferManager writeBuffers) {
    static Shared of(long bytes) {
      Cache cache = new LRUCache(bytes, -1, false, INDEX_SHARE);
      return new Shared(cache, new WriteBufferManager(bytes / 2, cache));
    }
  }

  /** Streams calls this. */
  public StoreMemory() {}

  @Override
  public void setConfig(String store, Options options, Map<String, Object> properties) {
    Shared shared =
        SHARED.computeIfAbsent(Long.valueOf(String.valueOf(properties.get(BYTES))), Shared::of);
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    table.setBlockCache(shared.cache());
    table.setCacheIndexAndFilterBlocks(true);
    // In parts, or a read would load a large file's whole index once it no longer fits the cache.
    table.setIndexType(IndexType.kTwoLevelIndexSearch);
    table.setPartitionFilters(true);
    options.setTableFormatConfig(table);
    // Keys come in no order, so most reads would search each write buffer in vain.
    options.setMemtableWholeKeyFiltering(true).setMemtablePrefixBloomSizeRatio(FILTER_SHARE);
    options.setWriteBufferManager(shared.writeBuffers());
  }

  @Override
  public void close(String store, Options options) {}
}
