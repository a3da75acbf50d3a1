package io.panelmix.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.panel.InvalidInputException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** A file that a command will write. It is checked before the work, so that none is wasted. */
public final class OutputFile {
  private final @Nullable Path file;

  /** Something that writes text. */
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  /** Something that writes bytes. */
  public interface Bytes {
    void writeTo(OutputStream out) throws IOException;
  }

  private OutputFile(@Nullable Path file) {
    this.file = file;
  }

  /**
   * Checks a flag's file, if it was given.
   *
   * @param taken the command's other files, to which this one is added
   */
  public static OutputFile of(String flag, @Nullable Path file, List<Path> taken) {
    if (file != null) {
      String problem = problemWith(file, taken);
      if (problem != null) {
        throw new InvalidInputException(flag + " " + file + ": " + problem);
      }
      taken.add(file);
    }
    return new OutputFile(file);
  }

  private static @Nullable String problemWith(Path file, List<Path> taken) {
    Path folder = file.toAbsolutePath().getParent();
    if (file.toString().equals("-")) {
      return "name a file";
    }
    if (folder == null || Files.isDirectory(file)) {
      return "this is a folder";
    }
    if (!Files.isDirectory(folder)) {
      return "there is no folder " + folder;
    }
    if (taken.stream().anyMatch(other -> isSame(file, other))) {
      return "the command reads or writes this file already";
    }
    return Files.isWritable(Files.exists(file) ? file : folder) ? null : "it cannot be written";
  }

  private static boolean isSame(Path file, Path other) {
    if (!Files.exists(file)) {
      return file.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
    try {
      return Files.isRegularFile(file) && Files.isSameFile(file, other);
    } catch (IOException e) {
      return false;
    }
  }

  /** Writes UTF-8, gzipped if the name ends in {@code .gz}. Does nothing if no file was given. */
  public void write(Content content) {
    writeBytes(
        bytes -> {
          try (Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8))) {
            content.writeTo(out);
          }
        });
  }

  /** The same for content that is not text. */
  public void writeBytes(Bytes content) {
    if (file == null) {
      return;
    }
    try (OutputStream bytes = Files.newOutputStream(file);
        OutputStream out = file.toString().endsWith(".gz") ? new GZIPOutputStream(bytes) : bytes) {
      content.writeTo(out);
    } catch (IOException e) {
      throw new CommandFailure("cannot write " + file + ": " + e.getMessage(), e);
    }
  }

  /** Writes to the file, or to standard output if none was given. */
  public void writeOr(PrintWriter standardOutput, Content content) {
    if (file != null) {
      write(content);
      return;
    }
    try {
      content.writeTo(standardOutput);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
