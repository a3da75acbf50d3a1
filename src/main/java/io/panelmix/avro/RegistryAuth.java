package io.panelmix.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.panelmix.Api;
import io.panelmix.panel.InvalidInputException;
import io.panelmix.panel.UserText;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;

/** Credentials for a schema registry. No message or {@code toString} shows them. */
@Api
public final class RegistryAuth {
  public static final RegistryAuth NONE = new RegistryAuth(() -> "", Map.of());

  private static final String AUTHORIZATION = "Authorization";

  private final Credential credential;
  private final Map<String, String> headers;

  /** The source of the Authorization header. */
  interface Credential {
    /** Empty for none. */
    String header();

    /** Hears that the header was refused, and tells whether another may be had. */
    default boolean renew() {
      return false;
    }
  }

  private RegistryAuth(Credential credential, Map<String, String> headers) {
    this.credential = credential;
    this.headers = Map.copyOf(headers);
  }

  /** HTTP basic authentication, from {@code user:password}. */
  public static RegistryAuth basic(String userInfo) {
    if (!userInfo.contains(":")) {
      throw new InvalidInputException("the registry's credentials must be given as user:password");
    }
    String header = "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
    return new RegistryAuth(() -> header, Map.of());
  }

  public static RegistryAuth bearer(String token) {
    String header = bearerHeader(token);
    return new RegistryAuth(() -> header, Map.of());
  }

  /** A bearer token that is read for each request, from a file that another program renews. */
  public static RegistryAuth bearerIn(Path file) {
    readToken(file);
    return new RegistryAuth(
        () -> {
          try {
            return readToken(file);
          } catch (InvalidInputException e) {
            throw new RegistryUnavailableException(String.valueOf(e.getMessage()));
          }
        },
        Map.of());
  }

  /**
   * Bearer tokens from OAuth's client credentials grant, renewed before they expire.
   *
   * @param scope empty for the provider's default
   */
  public static RegistryAuth oauth(URI tokenUrl, String clientId, String secret, String scope) {
    return new RegistryAuth(new ClientCredentials(tokenUrl, clientId, secret, scope), Map.of());
  }

  /** The same, with one more header on every request to the registry. */
  @SuppressWarnings("UnusedException") // It quotes the value.
  public RegistryAuth withHeader(String name, String value) {
    try {
      HttpRequest.newBuilder().header(name, value);
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(
          "a header for the registry is reserved, or has a character that HTTP does not allow");
    }
    Map<String, String> more = new HashMap<>(headers);
    more.put(name, value);
    return new RegistryAuth(credential, more);
  }

  HttpRequest.Builder sign(HttpRequest.Builder request) {
    headers.forEach(request::setHeader);
    String header = credential.header();
    return header.isEmpty() ? request : request.setHeader(AUTHORIZATION, header);
  }

  boolean renew() {
    return credential.renew();
  }

  /** Checked here because the HTTP client would quote a bad header in its exception. */
  static boolean isToken(String token) {
    return token.matches("\\p{Graph}+");
  }

  private static String bearerHeader(String token) {
    if (!isToken(token.strip())) {
      throw new InvalidInputException("the registry's token must be ASCII without spaces");
    }
    return "Bearer " + token.strip();
  }

  private static String readToken(Path file) {
    try {
      return bearerHeader(Files.readString(file));
    } catch (IOException e) {
      throw new InvalidInputException(
          UserText.printable("cannot read the registry's token from " + file), e);
    }
  }
}
