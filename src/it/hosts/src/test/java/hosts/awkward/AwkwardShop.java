package hosts.awkward;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import jakarta.annotation.security.DenyAll;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import jakarta.validation.constraints.Size;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.context.annotation.SessionScope;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/**
 * An application without decorators, and with ordinary habits that a proxy or a wrapper would
 * upset.
 */
@Import({
  AwkwardShop.Secrets.class,
  AwkwardShop.Denied.class,
  AwkwardShop.Items.class,
  AwkwardShop.Closed.class,
  AwkwardShop.Later.class,
  AwkwardShop.Errors.class,
  AwkwardShop.Cart.class,
  AwkwardShop.Visits.class,
  AwkwardShop.Ledger.class,
  AwkwardShop.Stamps.class,
  AwkwardShop.Doubler.class
})
@EnableMethodSecurity
class AwkwardShop implements WebMvcConfigurer {
  static final List<String> PATHS =
      List.of(
          "/secret",
          "/missing",
          "/denied",
          "/currency",
          "/who",
          "/items/7",
          "/items/x",
          "/sized?name=long",
          "/moved",
          "/teapot",
          "/nothing",
          "/etag",
          "/model",
          "/closed",
          "/static",
          "/future",
          "/future/failed",
          "/callable",
          "/deferred",
          "/stream",
          "/events",
          "/cart",
          "/visits",
          "/ledger",
          "/ledger/secured",
          "/twice",
          "/broken",
          "/unknown");

  @Retention(RUNTIME)
  @interface NeedsLogin {}

  @Override
  public void addInterceptors(InterceptorRegistry registry) {
    registry.addInterceptor(
        new HandlerInterceptor() {
          @Override
          public boolean preHandle(
              HttpServletRequest request, HttpServletResponse response, Object handler) {
            boolean refused =
                handler instanceof HandlerMethod method
                        && method.getBean().getClass().isAnnotationPresent(NeedsLogin.class)
                    || handler instanceof HandlerMethod other
                        && other.getBean().getClass().isAnnotationPresent(DenyAll.class);
            if (refused) {
              response.setStatus(401);
            }
            return !refused;
          }
        });
  }

  @Bean
  static SecurityFilterChain open(HttpSecurity http) throws Exception {
    // Security's headers would race with a stream's first bytes.
    return http.csrf(csrf -> csrf.disable())
        .headers(headers -> headers.disable())
        .authorizeHttpRequests(requests -> requests.anyRequest().permitAll())
        .build();
  }

  static class NoSuchItem extends Exception {}

  @SuppressWarnings("unchecked")
  static <T extends Throwable> String sneak(Throwable failure) throws T {
    throw (T) failure;
  }

  @RestController
  @NeedsLogin
  static class Secrets {
    @GetMapping("/secret")
    String secret() {
      return "secret";
    }
  }

  @RestController
  @DenyAll
  static class Denied {
    @GetMapping("/denied")
    String denied() {
      return "denied";
    }
  }

  @RestController
  static class Items {
    @Value("EUR")
    String currency;

    @GetMapping("/who")
    String who() {
      return getClass().getSimpleName();
    }

    @GetMapping("/items/{id}")
    Map<String, Integer> item(@PathVariable int id) {
      return Map.of("id", id);
    }

    @GetMapping("/sized")
    String sized(@RequestParam @Size(max = 3) String name) {
      return name;
    }

    @GetMapping("/moved")
    void moved(HttpServletResponse response) {
      response.setStatus(302);
      response.setHeader("Location", "/who");
    }

    @GetMapping("/teapot")
    @ResponseStatus(HttpStatus.ACCEPTED)
    String accepted() {
      return "soon";
    }

    @GetMapping("/nothing")
    String nothing() {
      return null;
    }

    @GetMapping("/etag")
    ResponseEntity<String> tagged() {
      return ResponseEntity.ok().eTag("v1").body("tagged");
    }

    @ModelAttribute("greeting")
    String greeting() {
      return "hello";
    }

    @GetMapping("/model")
    String model(@ModelAttribute("greeting") String greeting) {
      return greeting;
    }
  }

  @RestController
  static final class Closed {
    @Autowired private Items items;
    @Autowired private Cart cart;
    @Autowired private Doubler doubler;

    @GetMapping("/closed")
    private String closed() {
      return "closed " + (items != null);
    }

    @GetMapping("/static")
    static String fixed() {
      return "static";
    }

    @GetMapping("/currency")
    String currency() {
      return String.valueOf(items.currency);
    }

    @GetMapping("/twice")
    int twice() {
      return doubler.andThen(doubler).apply(3);
    }

    /** Writes the whole session as JSON, as Spring Session may. */
    @GetMapping("/cart")
    Map<String, Object> cart(HttpSession session) {
      cart.add();
      return Collections.list(session.getAttributeNames()).stream()
          .collect(Collectors.toMap(name -> name, session::getAttribute));
    }
  }

  @RestController
  static class Later {
    @GetMapping("/missing")
    String missing() {
      return AwkwardShop.<RuntimeException>sneak(new NoSuchItem());
    }

    @GetMapping("/broken")
    String broken() {
      throw new AssertionError("broken");
    }

    @GetMapping("/future")
    CompletableFuture<String> future() {
      return CompletableFuture.supplyAsync(() -> "future");
    }

    @GetMapping("/future/failed")
    CompletableFuture<String> failed() {
      return CompletableFuture.failedFuture(new NoSuchItem());
    }

    @GetMapping("/callable")
    Callable<String> callable() {
      return () -> "callable";
    }

    @GetMapping("/deferred")
    DeferredResult<String> deferred() {
      DeferredResult<String> result = new DeferredResult<>();
      result.setResult("deferred");
      return result;
    }

    @GetMapping("/stream")
    StreamingResponseBody stream() {
      return out -> out.write('s');
    }

    @GetMapping("/events")
    SseEmitter events() throws IOException {
      SseEmitter events = new SseEmitter();
      events.send("one");
      events.complete();
      return events;
    }
  }

  @RestControllerAdvice
  static class Errors {
    @ExceptionHandler
    ResponseEntity<String> missing(NoSuchItem failure) {
      return ResponseEntity.status(404).body("no such item");
    }

    @ExceptionHandler
    ResponseEntity<String> any(Exception failure) {
      return ResponseEntity.status(500).body(failure.getClass().getSimpleName());
    }
  }

  @SessionScope
  public static class Cart {
    private int items;

    public void add() {
      items++;
    }

    public int getItems() {
      return items;
    }
  }

  @RestController
  @RequestScope
  static class Visits {
    private int count;

    @GetMapping("/visits")
    int visit() {
      return ++count;
    }
  }

  @RestController
  static class Ledger {
    @GetMapping("/ledger")
    @Transactional
    public boolean inTransaction() {
      return TransactionSynchronizationManager.isActualTransactionActive();
    }

    @GetMapping("/ledger/secured")
    @PreAuthorize("hasRole('A')")
    public String secured() {
      return "secured";
    }
  }

  static class Doubler implements Function<Integer, Integer> {
    @Override
    public Integer apply(Integer number) {
      return 2 * number;
    }
  }

  /** Beans that the observers themselves call. */
  static class Stamps implements ObservationHandler<Observation.Context>, MeterFilter {
    @Override
    public boolean supportsContext(Observation.Context context) {
      return true;
    }

    @Override
    public void onStart(Observation.Context context) {
      context.put("stamp", "stamped");
    }

    @Override
    public Meter.Id map(Meter.Id id) {
      return id.withTag(io.micrometer.core.instrument.Tag.of("shop", "tea"));
    }
  }
}
