package io.panelmix.external;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.panelmix.broker.LocalBroker;
import io.panelmix.broker.TestKafka;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.TagFilter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs the tests of {@code mvn verify} that share {@link TestKafka}'s broker, in a new JVM. */
final class BrokerSuite {
  private BrokerSuite() {}

  /** Those that start a broker of their own are left out: they would only run on it again. */
  static List<String> classNames() {
    return new ClassFileImporter()
        .importUrl(TestKafka.class.getProtectionDomain().getCodeSource().getLocation()).stream()
            .filter(test -> test.getName().endsWith("Test"))
            .filter(test -> !test.getPackageName().equals(BrokerSuite.class.getPackageName()))
            .filter(test -> includes(test.getTransitiveDependenciesFromSelf(), TestKafka.class))
            .filter(test -> !includes(test.getDirectDependenciesFromSelf(), LocalBroker.class))
            .map(JavaClass::getName)
            .sorted()
            .toList();
  }

  private static boolean includes(Set<Dependency> dependencies, Class<?> target) {
    return dependencies.stream().anyMatch(on -> on.getTargetClass().isEquivalentTo(target));
  }

  public static void main(String[] classNames) {
    // A broker that cannot start should fail once, and not in every test.
    TestKafka.bootstrapServers();
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(Stream.of(classNames).map(DiscoverySelectors::selectClass).toList())
                .filters(
                    EngineFilter.includeEngines("junit-jupiter"),
                    TagFilter.excludeTags("long", "release"))
                .build(),
            listener);
    TestExecutionSummary summary = listener.getSummary();
    summary.printFailuresTo(new PrintWriter(System.out, true, StandardCharsets.UTF_8), 20);
    System.out.printf(
        "Through Testcontainers, %d of %d tests succeeded.%n",
        summary.getTestsSucceededCount(), summary.getTestsFoundCount());
    System.exit(
        summary.getTotalFailureCount() == 0 && summary.getTestsSucceededCount() > 0 ? 0 : 1);
  }
}
