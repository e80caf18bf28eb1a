package batch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.annotation.Tracing;
import dev.garnish.autoconfigure.GarnishAutoConfiguration;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.handler.DefaultTracingObservationHandler;
import io.micrometer.tracing.otel.bridge.OtelCurrentTraceContext;
import io.micrometer.tracing.otel.bridge.OtelTracer;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class TracingTest {
  static class Steps {
    @Tracing("outer")
    public CompletableFuture<String> outer(Supplier<CompletableFuture<String>> work) {
      return work.get();
    }

    @Tracing("inner")
    public CompletableFuture<String> inner(CompletableFuture<String> later) {
      return later;
    }

    @Tracing("plain")
    public void plain() {}
  }

  @Test
  void spansNestAndEndWithTheirResults() {
    InMemorySpanExporter exporter = InMemorySpanExporter.create();
    SdkTracerProvider provider =
        SdkTracerProvider.builder().addSpanProcessor(SimpleSpanProcessor.create(exporter)).build();
    ObservationRegistry registry = ObservationRegistry.create();
    registry
        .observationConfig()
        .observationHandler(
            new DefaultTracingObservationHandler(
                new OtelTracer(provider.get("test"), new OtelCurrentTraceContext(), event -> {})));

    new ApplicationContextRunner()
        .withConfiguration(
            AutoConfigurations.of(AopAutoConfiguration.class, GarnishAutoConfiguration.class))
        .withBean(ObservationRegistry.class, () -> registry)
        .withBean(Steps.class)
        .run(
            context -> {
              Steps steps = context.getBean(Steps.class);
              CompletableFuture<String> later = new CompletableFuture<>();
              steps.outer(
                  () -> {
                    steps.plain();
                    return steps.inner(later);
                  });
              assertThat(registry.getCurrentObservation()).isNull();
              assertThat(exporter.getFinishedSpanItems())
                  .extracting(SpanData::getName)
                  .containsExactly("plain");

              later.completeExceptionally(new IllegalStateException());
              List<SpanData> spans = exporter.getFinishedSpanItems();
              assertThat(spans)
                  .extracting(SpanData::getName)
                  .containsExactly("plain", "outer", "inner");
              assertThat(List.of(spans.get(0), spans.get(2)))
                  .extracting(SpanData::getParentSpanId)
                  .containsOnly(spans.get(1).getSpanId());
              assertThat(spans.get(2).getStatus().getStatusCode()).isEqualTo(StatusCode.ERROR);
            });
  }
}
