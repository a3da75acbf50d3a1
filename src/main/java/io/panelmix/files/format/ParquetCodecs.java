package io.panelmix.files.format;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import io.panelmix.files.text.InputStreams;
import io.panelmix.panel.InvalidInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Unpacks the pages of a Parquet file within limits, and without Hadoop or native code. */
final class ParquetCodecs implements CompressionCodecFactory {
  private static final int MOST_PAGE_BYTES = 256 << 20;
  private static final int MOST_RATIO = 1000;

  private final long fileSize;
  private long unpacked;

  ParquetCodecs(long fileSize) {
    this.fileSize = fileSize;
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput page, int size) throws IOException {
        return codec == CompressionCodecName.UNCOMPRESSED
            ? page
            : BytesInput.from(unpack(codec, page.toInputStream().readAllBytes(), size));
      }

      @Override
      public void decompress(ByteBuffer page, int packedSize, ByteBuffer target, int size)
          throws IOException {
        byte[] packed = new byte[packedSize];
        page.get(packed);
        target.put(decompress(BytesInput.from(packed), size).toInputStream().readAllBytes());
      }

      @Override
      public void release() {}
    };
  }

  private byte[] unpack(CompressionCodecName codec, byte[] packed, int size) throws IOException {
    unpacked += size;
    if (InputStreams.isBomb(fileSize, unpacked, MOST_RATIO)) {
      throw InputStreams.bomb(MOST_RATIO, "If it is real data, write it without compression.");
    }
    long most = Math.min(MOST_PAGE_BYTES, Runtime.getRuntime().maxMemory() / 4);
    if (size > most) {
      throw new InvalidInputException(
          "a Parquet page unpacks to "
              + (size >> 20)
              + " MiB, past the limit of "
              + (MOST_PAGE_BYTES >> 20)
              + " MiB or a quarter of the heap");
    }
    byte[] page = new byte[size];
    int count;
    if (codec == CompressionCodecName.GZIP) {
      try (InputStream gzip = new GZIPInputStream(new ByteArrayInputStream(packed))) {
        count = gzip.readNBytes(page, 0, size);
      }
    } else {
      count =
          size == 0 ? 0 : decompressor(codec).decompress(packed, 0, packed.length, page, 0, size);
    }
    if (count != size) {
      throw new IOException("a page is cut short");
    }
    return page;
  }

  private static Decompressor decompressor(CompressionCodecName codec) {
    return switch (codec) {
      case SNAPPY -> new SnappyDecompressor();
      case ZSTD -> new ZstdDecompressor();
      case LZ4_RAW -> new Lz4Decompressor();
      default ->
          throw new InvalidInputException(
              "this Parquet file is compressed with "
                  + codec
                  + "; write it with Snappy, gzip, Zstandard or LZ4_RAW");
    };
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("Parquet is only read");
  }

  @Override
  public void release() {}
}
