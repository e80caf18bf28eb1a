package dev.garnish.autoconfigure;

import dev.garnish.settings.SettingsException;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/**
 * Stops start-up with one clear message on a Spring Boot that is too old, before anything fails to
 * link.
 */
final class SupportedBoot implements Condition {
  @Override
  public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
    String version = String.valueOf(SpringBootVersion.getVersion());
    if (version.matches("([12]|3\\.[0-3])\\..*")) {
      throw new SettingsException(
          "Garnish needs Spring Boot 3.4 or later, and is tested on 3.4, 3.5 and 4.2. This"
              + " application runs on "
              + version
              + ". Upgrade it, or remove the starter.");
    }
    return true;
  }
}
