package dev.garnish.admin;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Call;
import dev.garnish.Decoration;
import dev.garnish.Decorator;
import dev.garnish.annotation.CallCount;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Memoize;
import dev.garnish.annotation.Route;
import java.lang.annotation.Retention;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** A few routes for operators to work on. */
@RestController
class Shop {

  @Decoration(kind = Decoration.Kind.OBSERVER)
  @Retention(RUNTIME)
  @interface Notify {
    String apiKey() default "";
  }

  @Bean
  static Decorator<Notify> notifier() {
    return (options, method) -> {
      if (method.name().equals("pay")) {
        throw new IllegalArgumentException("not for payments.");
      }
      return Call::proceed;
    };
  }

  @GetMapping("/ping")
  String ping() {
    return "pong";
  }

  @Route("/add")
  @Logging("+")
  @CallCount
  int add(@RequestParam int a, @RequestParam int b) {
    return a + b;
  }

  @Logging(mask = "card")
  @GetMapping("/pay")
  String pay(@RequestParam String card, @RequestParam String city) {
    return "paid";
  }

  @LoginCheck
  @Memoize
  @GetMapping("/account")
  String account() {
    return "account";
  }
}
