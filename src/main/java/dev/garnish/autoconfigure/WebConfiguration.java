package dev.garnish.autoconfigure;

import dev.garnish.engine.Engine;
import dev.garnish.engine.Registry;
import dev.garnish.scan.ClassScans;
import dev.garnish.web.Gate;
import dev.garnish.web.MvcRoutes;
import dev.garnish.web.RefusalResolver;
import dev.garnish.web.RouteSource;
import dev.garnish.web.RouteSwitch;
import dev.garnish.web.RoutingTable;
import dev.garnish.web.StaticFilesInspection;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.handler.MappedInterceptor;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Routes, the early gate and error replies, in a Spring MVC application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(name = "org.springframework.web.servlet.DispatcherServlet")
final class WebConfiguration {

  @Bean
  @ConditionalOnMissingBean
  RouteSource garnishRoutes(ApplicationContext context, ClassScans classes) {
    return new MvcRoutes(context, classes);
  }

  @Bean
  @ConditionalOnMissingBean
  StaticFilesInspection garnishStaticFilesInspection(ApplicationContext context) {
    return new StaticFilesInspection(context);
  }

  @Bean
  @ConditionalOnMissingBean
  RoutingTable garnishRoutingTable(Registry registry) {
    return new RoutingTable(registry);
  }

  /** Every handler mapping finds a mapped interceptor, however the application configures MVC. */
  @Bean
  @ConditionalOnMissingBean(name = "garnishRouteSwitch")
  MappedInterceptor garnishRouteSwitch(ObjectProvider<Engine> engine) {
    return new MappedInterceptor(null, new RouteSwitch(engine::getObject));
  }

  @Bean
  @ConditionalOnMissingBean(name = "garnishGate")
  static Gate garnishGate(ObjectProvider<Engine> engine) {
    return new Gate(engine::getObject);
  }

  @Bean
  @ConditionalOnMissingBean
  RefusalResolver garnishRefusalResolver(ObjectProvider<RequestMappingHandlerAdapter> adapters) {
    return new RefusalResolver(
        SingletonSupplier.of(
            () ->
                adapters.stream()
                    .findFirst()
                    .map(RequestMappingHandlerAdapter::getMessageConverters)
                    .orElse(List.of())));
  }
}
