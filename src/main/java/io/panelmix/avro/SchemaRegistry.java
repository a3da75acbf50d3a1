package io.panelmix.avro;

import static io.panelmix.panel.UserText.quoted;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.panelmix.Api;
import io.panelmix.panel.InvalidInputException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/**
 * A client for the REST API of a Confluent-compatible schema registry. Safe for many threads.
 *
 * <p>Only the registry's own word that a schema does not exist condemns a record. Any other
 * failure, a refused password or a proxy's 404 included, is a {@link RegistryUnavailableException}.
 */
@Api
public final class SchemaRegistry {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final int SCHEMA_NOT_FOUND = 40403;
  private static final int MAX_CACHED_SCHEMAS = 100;

  private final RegistryHttp http;
  private final Map<SchemaReference, Schema> schemas = new ConcurrentHashMap<>();
  private final Map<Registration, Integer> ids = new ConcurrentHashMap<>();

  private record Registration(String subject, Schema schema) {}

  /** A client that trusts the certificates that the JVM trusts. It connects when first used. */
  public SchemaRegistry(URI url, RegistryAuth auth) {
    this(new RegistryHttp(url, auth, HttpClient.newBuilder(), TIMEOUT));
  }

  /** A client with its own trusted certificates or client key. */
  public SchemaRegistry(URI url, RegistryAuth auth, SSLContext tls) {
    this(new RegistryHttp(url, auth, HttpClient.newBuilder().sslContext(tls), TIMEOUT));
  }

  SchemaRegistry(RegistryHttp http) {
    this.http = http;
  }

  /** An unknown id is asked for again each time, since it may have been registered meanwhile. */
  Schema schemaOf(SchemaReference id) {
    Schema schema = schemas.get(id);
    if (schema == null) {
      schema = fetch(id);
      if (schemas.size() >= MAX_CACHED_SCHEMAS) {
        schemas.clear();
      }
      schemas.put(id, schema);
    }
    return schema;
  }

  int idOf(String subject, Schema schema) {
    Registration registration = new Registration(subject, schema);
    Integer id = ids.get(registration);
    if (id == null) {
      id = register(subject, schema);
      ids.put(registration, id);
    }
    return id;
  }

  private Schema fetch(SchemaReference id) {
    // No registry gives out a negative id, and some answer one with an error that is not "unknown".
    if (id.name().startsWith("-")) {
      throw unknown(id);
    }
    RegistryHttp.Reply reply = http.get(id.route());
    if (reply.errorCode() == SCHEMA_NOT_FOUND
        || (id.isGuid() && reply.status() == 404 && servesIds())) {
      throw unknown(id);
    }
    JsonNode body = reply.body();
    if (!reply.isOk() || !body.path("schema").isTextual()) {
      throw http.unavailable("gave nothing for " + id + ": " + reply.describe());
    }
    String type = body.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new UndecodableException(id + " is " + quoted(type) + ", not Avro");
    }
    if (!body.path("references").isEmpty()) {
      throw new UndecodableException(
          id + " refers to other subjects; register a schema that stands alone");
    }
    return WriterSchemas.parse(body.path("schema").asText());
  }

  /** Tells a registry that has no route for GUIDs from a proxy that has no registry behind it. */
  private boolean servesIds() {
    RegistryHttp.Reply reply = http.get(SchemaReference.ofId(Integer.MAX_VALUE).route());
    return reply.errorCode() == SCHEMA_NOT_FOUND || reply.body().has("schema");
  }

  /** Looks first, so that an account that may only read works once the schema is registered. */
  private int register(String subject, Schema schema) {
    String path = "/subjects/" + URLEncoder.encode(subject, UTF_8);
    RegistryHttp.Reply reply = http.postSchema(path + "?normalize=true", schema.toString());
    if (reply.errorCode() == SCHEMA_NOT_FOUND) {
      // Confluent's normalised look-up can miss a schema that was registered as it is.
      reply = http.postSchema(path, schema.toString());
    }
    JsonNode id = reply.isOk() ? reply.body().path("id") : idAmongVersions(path, schema);
    if (!id.isInt()) {
      reply = http.postSchema(path + "/versions", schema.toString());
      id = reply.isOk() ? reply.body().path("id") : id;
    }
    if (!id.isInt()) {
      throw http.unavailable("did not register " + quoted(subject) + ": " + reply.describe());
    }
    return id.asInt();
  }

  /** For a registry that compares text whatever it is asked: a version with the same encoding. */
  private JsonNode idAmongVersions(String path, Schema schema) {
    String wanted = SchemaNormalization.toParsingForm(schema);
    JsonNode versions = http.get(path + "/versions").body();
    for (int index = versions.isArray() ? versions.size() - 1 : -1; index >= 0; index--) {
      JsonNode version = http.get(path + "/versions/" + versions.get(index).asInt()).body();
      if (wanted.equals(parsingForm(version.path("schema").asText()))) {
        return version.path("id");
      }
    }
    return MissingNode.getInstance();
  }

  private static String parsingForm(String json) {
    try {
      return SchemaNormalization.toParsingForm(WriterSchemas.parse(json));
    } catch (InvalidInputException notOurs) {
      return "";
    }
  }

  private static UndecodableException unknown(SchemaReference id) {
    return new UndecodableException("the schema registry does not know the " + id);
  }
}
