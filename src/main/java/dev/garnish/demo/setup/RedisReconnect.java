package dev.garnish.demo.setup;

import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.Delay;
import java.time.Duration;
import org.springframework.boot.autoconfigure.data.redis.ClientResourcesBuilderCustomizer;
import org.springframework.stereotype.Component;

/** Retries Redis at least once a second. Lettuce's own pause grows to half a minute. */
@Component
final class RedisReconnect implements ClientResourcesBuilderCustomizer {

  @Override
  public void customize(ClientResources.Builder resources) {
    resources.reconnectDelay(Delay.constant(Duration.ofSeconds(1)));
  }
}
