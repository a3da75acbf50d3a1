package io.panelmix.avro;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.panelmix.panel.InvalidInputException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Requests to a registry or its token provider, tried again after a pause when the fault may be a
 * passing one.
 */
final class RegistryHttp {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int ATTEMPTS = 3;
  private static final long FIRST_PAUSE_MILLIS = 100;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String role;
  private final URI url;
  private final String base;
  private final RegistryAuth auth;
  private final HttpClient client;
  private final Duration timeout;

  /** An answer; the body is a missing node if it is not JSON. */
  record Reply(int status, JsonNode body) {
    boolean isOk() {
      return status == 200;
    }

    int errorCode() {
      return body.path("error_code").asInt();
    }

    boolean mayPass() {
      return status >= 500 || status == 408 || status == 429;
    }

    String describe() {
      return ("HTTP " + status + " " + Excerpt.of(body.path("message").asText())).strip();
    }
  }

  RegistryHttp(URI url, RegistryAuth auth, HttpClient.Builder client, Duration timeout) {
    this("schema registry", url, auth, client, timeout);
  }

  RegistryHttp(
      String role, URI url, RegistryAuth auth, HttpClient.Builder client, Duration timeout) {
    boolean web = "http".equals(url.getScheme()) || "https".equals(url.getScheme());
    // The message does not quote the URL, which may hold a password.
    if (!web
        || url.getHost() == null
        || url.getRawUserInfo() != null
        || url.getRawQuery() != null
        || url.getRawFragment() != null) {
      throw new InvalidInputException(
          "the " + role + "'s URL must be http(s)://host[:port][/path], without credentials");
    }
    this.base = url.toString().replaceAll("/+$", "");
    this.role = role;
    this.url = url;
    this.auth = auth;
    this.client = client.version(HttpClient.Version.HTTP_1_1).build();
    this.timeout = timeout;
  }

  Reply get(String path) {
    return send(request(path));
  }

  Reply postSchema(String path, String schema) {
    String body = JSON.createObjectNode().put("schema", schema).toString();
    return send(
        request(path)
            .header("Content-Type", MEDIA_TYPE)
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  Reply postForm(String form) {
    return send(
        HttpRequest.newBuilder(url)
            .header("Accept", "application/json")
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString(form)));
  }

  RegistryUnavailableException unavailable(String problem) {
    return new RegistryUnavailableException("the " + role + " at " + base + " " + problem);
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(base + path))
        .header("Accept", MEDIA_TYPE + ", application/json");
  }

  /** A token may be revoked before it expires. */
  private Reply send(HttpRequest.Builder request) {
    Reply reply = sendPatiently(auth.sign(request).build());
    return reply.status() == 401 && auth.renew()
        ? sendPatiently(auth.sign(request).build())
        : reply;
  }

  private Reply sendPatiently(HttpRequest request) {
    try {
      for (int attempt = 1; ; attempt++) {
        try {
          return sendOnce(request);
        } catch (RegistryUnavailableException e) {
          if (attempt == ATTEMPTS) {
            throw e;
          }
          Thread.sleep(FIRST_PAUSE_MILLIS << (attempt - 1));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted while asking the schema registry");
    }
  }

  /** Waits on a future because a request's own timeout stops counting once the headers arrive. */
  private Reply sendOnce(HttpRequest request) throws InterruptedException {
    Future<HttpResponse<String>> pending =
        client.sendAsync(request, HttpResponse.BodyHandlers.ofString());
    try {
      HttpResponse<String> response = pending.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
      Reply reply = new Reply(response.statusCode(), parse(response.body()));
      if (reply.mayPass()) {
        throw unavailable("answered " + reply.describe());
      }
      return reply;
    } catch (ExecutionException e) {
      throw unavailable("cannot be reached: " + Excerpt.of(e));
    } catch (TimeoutException e) {
      throw unavailable("did not answer within " + timeout.toMillis() + " ms");
    } finally {
      pending.cancel(true);
    }
  }

  private static JsonNode parse(String body) {
    try {
      return JSON.readTree(body);
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }
}
