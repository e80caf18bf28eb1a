package dev.garnish.context;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ContextSnapshot;
import io.micrometer.context.ContextSnapshotFactory;
import io.micrometer.context.ThreadLocalAccessor;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestAttributesThreadLocalAccessor;
import org.springframework.web.context.request.RequestContextHolder;

/**
 * The caller's thread-locals, for the part of a call that runs later or on another thread: the
 * user, request, locale, MDC and trace, and whatever else the application has registered with
 * Micrometer's {@code ContextRegistry}.
 */
public final class CallerContext {
  private static final ContextSnapshotFactory REGISTERED =
      ContextSnapshotFactory.builder().clearMissing(true).build();

  /**
   * Apart from the global registry, since adding to that would change the application's own
   * executors.
   */
  private static final ContextSnapshotFactory USUAL =
      ContextSnapshotFactory.builder()
          .clearMissing(true)
          .contextRegistry(usualThreadLocals())
          .build();

  private final ContextSnapshot registered = REGISTERED.captureAll();
  private final ContextSnapshot usual = USUAL.captureAll();

  private CallerContext() {}

  public static CallerContext capture() {
    return new CallerContext();
  }

  @SuppressWarnings("try") // The scopes are there to be closed.
  public @Nullable Object run(Work work) throws Throwable {
    try (ContextSnapshot.Scope first = usual.setThreadLocals();
        ContextSnapshot.Scope second = registered.setThreadLocals()) {
      return work.run();
    }
  }

  @SuppressWarnings("NullAway") // An accessor gives null for a missing value.
  private static ContextRegistry usualThreadLocals() {
    ContextRegistry registry = new ContextRegistry();
    registry.registerThreadLocalAccessor(
        "mdc", MDC::getCopyOfContextMap, MDC::setContextMap, MDC::clear);
    registry.registerThreadLocalAccessor(
        "locale",
        LocaleContextHolder::getLocaleContext,
        LocaleContextHolder::setLocaleContext,
        LocaleContextHolder::resetLocaleContext);
    if (isPresent("org.springframework.security.core.context.SecurityContextHolder")) {
      Login.register(registry);
    }
    if (isPresent("jakarta.servlet.Servlet")
        && isPresent("org.springframework.web.context.request.RequestContextHolder")) {
      Request.register(registry);
    }
    return registry;
  }

  private static boolean isPresent(String className) {
    return ClassUtils.isPresent(className, CallerContext.class.getClassLoader());
  }

  /** Spring Security registers its own accessor only from 6.5 on. */
  private static final class Login {
    static void register(ContextRegistry registry) {
      registry.registerThreadLocalAccessor(
          "login",
          SecurityContextHolder::getContext,
          SecurityContextHolder::setContext,
          SecurityContextHolder::clearContext);
    }
  }

  /**
   * Another thread gets Spring's copy, which stays usable after the dispatch that made the original
   * has ended.
   */
  private record Request(RequestAttributes original, RequestAttributes copy) {
    static void register(ContextRegistry registry) {
      registry.registerThreadLocalAccessor(new Accessor());
    }

    private static final class Accessor implements ThreadLocalAccessor<Request> {
      private final RequestAttributesThreadLocalAccessor copies =
          new RequestAttributesThreadLocalAccessor();

      @Override
      public Object key() {
        return "request";
      }

      @Override
      public @Nullable Request getValue() {
        RequestAttributes original = RequestContextHolder.getRequestAttributes();
        try {
          return original == null
              ? null
              : new Request(original, requireNonNullElse(copies.getValue(), original));
        } catch (IllegalStateException requestIsOver) {
          return new Request(requireNonNull(original), original);
        }
      }

      @Override
      @SuppressWarnings("ReferenceEquality")
      public void setValue(Request request) {
        if (RequestContextHolder.getRequestAttributes() != request.original()) {
          RequestContextHolder.setRequestAttributes(request.copy());
        }
      }

      @Override
      public void setValue() {
        RequestContextHolder.resetRequestAttributes();
      }

      @Override
      public void restore(Request previous) {
        RequestContextHolder.setRequestAttributes(previous.original());
      }
    }
  }
}
