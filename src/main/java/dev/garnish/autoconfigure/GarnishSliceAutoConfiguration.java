package dev.garnish.autoconfigure;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;

/** Loaded by {@code @WebMvcTest} alone. */
@AutoConfiguration
public final class GarnishSliceAutoConfiguration {

  @Bean
  EngineLifecycle.Slice garnishSlice() {
    return new EngineLifecycle.Slice();
  }
}
