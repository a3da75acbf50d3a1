package io.panelmix.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.time.Duration;

/** The client credentials grant of OAuth 2.0 (RFC 6749, section 4.4). */
final class ClientCredentials implements RegistryAuth.Credential {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final long ASSUMED_SECONDS = 300;
  private static final double USED_SHARE = 0.8;

  private final RegistryHttp provider;
  private final String form;
  private String header = "";
  private long renewAt;

  ClientCredentials(URI tokenUrl, String clientId, String secret, String scope) {
    RegistryAuth client = RegistryAuth.basic(encoded(clientId) + ":" + encoded(secret));
    provider =
        new RegistryHttp("token provider", tokenUrl, client, HttpClient.newBuilder(), TIMEOUT);
    form = "grant_type=client_credentials" + (scope.isEmpty() ? "" : "&scope=" + encoded(scope));
  }

  @Override
  public synchronized String header() {
    long now = System.nanoTime();
    if (header.isEmpty() || now - renewAt >= 0) {
      RegistryHttp.Reply reply = provider.postForm(form);
      JsonNode body = reply.body();
      String token = body.path("access_token").asText();
      if (!reply.isOk() || !RegistryAuth.isToken(token)) {
        String error = Excerpt.of(body.path("error").asText());
        throw provider.unavailable(("gave no token: HTTP " + reply.status() + " " + error).strip());
      }
      header = "Bearer " + token;
      renewAt = now + (long) (USED_SHARE * 1e9 * body.path("expires_in").asLong(ASSUMED_SECONDS));
    }
    return header;
  }

  @Override
  public synchronized boolean renew() {
    header = "";
    return true;
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8);
  }
}
