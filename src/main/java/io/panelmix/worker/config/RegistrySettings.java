package io.panelmix.worker.config;

import io.panelmix.avro.RegistryAuth;
import io.panelmix.avro.SchemaRegistry;
import io.panelmix.panel.InvalidInputException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the client of the schema registry from its settings. No message quotes a value. */
final class RegistrySettings {
  /** A comma that is not followed by a name and an equals sign belongs to the value. */
  private static final String BETWEEN_HEADERS = ",\\s*(?=[\\w-]+=)";

  private RegistrySettings() {}

  static @Nullable SchemaRegistry client(WorkerConfig settings) {
    check(settings);
    if (settings.find(ConfigKey.REGISTRY_URL).isEmpty()) {
      return null;
    }
    RegistryAuth auth = credentials(settings);
    for (String header :
        settings
            .find(ConfigKey.REGISTRY_HEADERS)
            .map(text -> List.of(text.split(BETWEEN_HEADERS, -1)))
            .orElse(List.of())) {
      String[] parts = header.split("=", 2);
      if (parts.length < 2) {
        throw new InvalidInputException("registry-headers takes NAME=VALUE,NAME=VALUE");
      }
      auth = auth.withHeader(parts[0].strip(), parts[1].strip());
    }
    return new SchemaRegistry(url(settings, ConfigKey.REGISTRY_URL), auth);
  }

  private static void check(WorkerConfig settings) {
    boolean user = settings.find(ConfigKey.REGISTRY_USER).isPresent();
    if (user != settings.find(ConfigKey.REGISTRY_PASSWORD).isPresent()) {
      throw new InvalidInputException("registry-user and registry-password go together");
    }
    if (!user && settings.find(ConfigKey.REGISTRY_OAUTH_URL).isPresent()) {
      throw new InvalidInputException(
          "registry-oauth-url needs the client's id and secret as registry-user and registry-password");
    }
    List<String> given =
        Stream.of(ConfigKey.REGISTRY_USER, ConfigKey.REGISTRY_TOKEN, ConfigKey.REGISTRY_TOKEN_FILE)
            .filter(setting -> settings.find(setting).isPresent())
            .map(ConfigKey::name)
            .toList();
    if (given.size() > 1) {
      throw new InvalidInputException(
          "give " + given.get(0) + " or " + given.get(1) + ", not both");
    }
  }

  private static RegistryAuth credentials(WorkerConfig settings) {
    if (settings.find(ConfigKey.REGISTRY_OAUTH_URL).isPresent()) {
      return RegistryAuth.oauth(
          url(settings, ConfigKey.REGISTRY_OAUTH_URL),
          settings.get(ConfigKey.REGISTRY_USER),
          settings.get(ConfigKey.REGISTRY_PASSWORD),
          settings.find(ConfigKey.REGISTRY_OAUTH_SCOPE).orElse(""));
    }
    return settings
        .find(ConfigKey.REGISTRY_USER)
        .map(user -> RegistryAuth.basic(user + ":" + settings.get(ConfigKey.REGISTRY_PASSWORD)))
        .or(() -> settings.find(ConfigKey.REGISTRY_TOKEN).map(RegistryAuth::bearer))
        .or(() -> settings.find(ConfigKey.REGISTRY_TOKEN_FILE).map(RegistryAuth::bearerIn))
        .orElse(RegistryAuth.NONE);
  }

  @SuppressWarnings("UnusedException") // It quotes the address, which may hold a password.
  private static URI url(WorkerConfig settings, ConfigKey<String> setting) {
    try {
      return new URI(settings.get(setting));
    } catch (URISyntaxException e) {
      throw new InvalidInputException(setting.name() + " is not a URL: " + e.getReason());
    }
  }
}
