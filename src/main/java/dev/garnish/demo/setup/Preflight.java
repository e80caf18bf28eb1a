package dev.garnish.demo.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** Stops the demo, before it opens a port or a database, if it could not start safely. */
@Component
final class Preflight implements BeanFactoryPostProcessor {
  static final List<String> ACCOUNTS = List.of("user", "admin");

  private static final Logger LOG = LoggerFactory.getLogger(Preflight.class);
  private static final String SAMPLE_PREFIX = "sample-";
  private static final int BCRYPT_MAX_BYTES = 72;

  static String password(String account, Environment environment) {
    return environment.getProperty("demo." + account + ".password", "");
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    Environment environment = beans.getBean(Environment.class);
    List<String> needs = new ArrayList<>();
    for (String account : ACCOUNTS) {
      String variable = "DEMO_" + account.toUpperCase(Locale.ROOT) + "_PASSWORD";
      String password = password(account, environment);
      if (password.isBlank() || password.getBytes(UTF_8).length > BCRYPT_MAX_BYTES) {
        needs.add(
            "a password of up to 72 bytes for '%s': set %s, or run it beside the checkout's config/"
                .formatted(account, variable));
      } else if (password.startsWith(SAMPLE_PREFIX) && !isLoopbackOnly(environment)) {
        needs.add(
            "a real password for '%s' to listen beyond loopback: set %s"
                .formatted(account, variable));
      }
    }
    String file = environment.getProperty("garnish.config-file", "");
    if (!file.isBlank() && Files.notExists(Path.of(file))) {
      needs.add(
          "the settings file %s: copy the checkout's, or create an empty one"
              .formatted(Path.of(file).toAbsolutePath()));
    }
    if (!needs.isEmpty()) {
      LOG.error("The demo cannot start. It needs:\n  - {}", String.join("\n  - ", needs));
      throw new SpringApplication.AbandonedRunException();
    }
  }

  private static boolean isLoopbackOnly(Environment environment) {
    boolean secondPort = environment.getProperty("management.server.port", Integer.class, -1) >= 0;
    return isLoopback(environment.getProperty("server.address", ""))
        && (!secondPort || isLoopback(environment.getProperty("management.server.address", "")));
  }

  private static boolean isLoopback(String address) {
    try {
      return !address.isBlank()
          && Stream.of(InetAddress.getAllByName(address)).allMatch(InetAddress::isLoopbackAddress);
    } catch (UnknownHostException e) {
      return false;
    }
  }
}
