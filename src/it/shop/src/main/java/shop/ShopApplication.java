package shop;

import dev.garnish.Decorator;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

@SpringBootApplication
public class ShopApplication {

  @Bean
  Decorator<Suffix> suffix() {
    return (options, method) -> call -> call.proceed() + options.value();
  }

  @Bean
  RouterFunction<ServerResponse> functions() {
    return RouterFunctions.route()
        .path("/fn", fn -> fn.GET("/up", request -> ServerResponse.ok().build()))
        .build();
  }
}
