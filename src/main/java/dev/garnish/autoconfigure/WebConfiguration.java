package dev.garnish.autoconfigure;

import dev.garnish.beans.HandlerReach;
import dev.garnish.engine.Engine;
import dev.garnish.engine.Registry;
import dev.garnish.proxy.GarnishAdvisor;
import dev.garnish.scan.ClassScans;
import dev.garnish.web.Gate;
import dev.garnish.web.HandlerLayers;
import dev.garnish.web.MvcRoutes;
import dev.garnish.web.ProxyingHandlerAdapter;
import dev.garnish.web.RefusalResolver;
import dev.garnish.web.RouteSource;
import dev.garnish.web.RouteSwitch;
import dev.garnish.web.RoutingTable;
import dev.garnish.web.StaticFilesInspection;
import java.util.List;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.handler.MappedInterceptor;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Handlers' layers, routes, the early gate and error replies, in a Spring MVC application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(name = "org.springframework.web.servlet.DispatcherServlet")
final class WebConfiguration {
  @Bean
  RouteSource garnishRoutes(ApplicationContext context, ClassScans classes) {
    return new MvcRoutes(context, classes);
  }

  @Bean
  static HandlerLayers garnishHandlerLayers(ObjectProvider<Engine> engine) {
    return new HandlerLayers(
        engine::getObject, HandlerReach::isLeftAlone, GarnishAdvisor::isOnlyAdviceOf);
  }

  @Bean
  ProxyingHandlerAdapter garnishHandlerAdapter(HandlerLayers layers, ListableBeanFactory beans) {
    return new ProxyingHandlerAdapter(layers, beans);
  }

  @Bean
  HandlerReach garnishHandlerReach(
      ConfigurableListableBeanFactory beans, ProxyingHandlerAdapter adapter) {
    return new HandlerReach(beans, adapter::isNeededFor);
  }

  @Bean
  static Gate garnishGate(ObjectProvider<Engine> engine) {
    return new Gate(engine::getObject);
  }

  /** A child context uses its parent's, if that is a web application too. */
  @Configuration(proxyBeanMethods = false)
  @ConditionalOnMissingBean(RoutingTable.class)
  static final class Shared {
    @Bean
    StaticFilesInspection garnishStaticFilesInspection(ApplicationContext context) {
      return new StaticFilesInspection(context);
    }

    @Bean
    RoutingTable garnishRoutingTable(Registry registry) {
      return new RoutingTable(registry);
    }

    /** Every handler mapping finds a mapped interceptor, however the application configures MVC. */
    @Bean
    MappedInterceptor garnishRouteSwitch(ObjectProvider<Engine> engine) {
      return new MappedInterceptor(null, new RouteSwitch(engine::getObject));
    }

    @Bean
    RefusalResolver garnishRefusalResolver(
        ObjectProvider<RequestMappingHandlerAdapter> adapters,
        ObjectProvider<HandlerExceptionResolver> resolvers) {
      return new RefusalResolver(
          SingletonSupplier.of(
              () ->
                  adapters.stream()
                      .findFirst()
                      .map(RequestMappingHandlerAdapter::getMessageConverters)
                      .orElse(List.of())),
          resolvers::orderedStream);
    }
  }
}
