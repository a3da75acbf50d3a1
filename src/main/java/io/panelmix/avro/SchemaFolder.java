package io.panelmix.avro;

import static io.panelmix.panel.UserText.printable;

import io.panelmix.panel.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** A folder of writer schemas, for single-object records from older or newer producers. */
public final class SchemaFolder {
  private SchemaFolder() {}

  /** The schema of each {@code .avsc} file in the folder. Each file must stand alone. */
  public static List<Schema> read(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.toString().endsWith(".avsc"))
          .sorted()
          .map(SchemaFolder::parse)
          .toList();
    } catch (IOException e) {
      throw new InvalidInputException(
          printable(folder.toString()) + " is not a readable folder of schemas", e);
    }
  }

  private static Schema parse(Path file) {
    try {
      return WriterSchemas.parse(Files.readString(file));
    } catch (IOException e) {
      throw new InvalidInputException(printable(file + " cannot be read as UTF-8 text"), e);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(printable(file + ": " + e.getMessage()), e);
    }
  }
}
