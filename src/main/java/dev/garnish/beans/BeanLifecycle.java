package dev.garnish.beans;

import static java.util.Objects.requireNonNull;

import dev.garnish.proxy.ExistingProxies;
import dev.garnish.proxy.GarnishAdvisor;
import dev.garnish.proxy.SubclassProxies;
import dev.garnish.scan.DecorationException;
import dev.garnish.scan.ProxyTargets;
import dev.garnish.weave.Weaving;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.Ordered;

/**
 * The steps at which Garnish meets a bean, in the order that Spring takes them. They are spread
 * over three post-processors, because each needs another place among the application's own.
 *
 * <ol>
 *   <li>With weaving, before the first singleton is instantiated, the methods that are known to get
 *       layers are woven. ({@link First})
 *   <li>Once the bean is instantiated, {@link InterceptionPolicy} decides how its class is to be
 *       intercepted. If by a proxy, Garnish asks for a subclass proxy. ({@link Last})
 *   <li>Before its init methods, the class of the bare object is noted. ({@link First})
 *   <li>After them, and before anything wraps it, the weaver is told that it is a bean. ({@link
 *       First})
 *   <li>Spring's auto-proxy creator makes a proxy if {@link GarnishAdvisor} matches the class.
 *   <li>If that proxy went around another, the two are merged. ({@link AfterProxying})
 *   <li>The application's post-processors run, and may add proxies or wrappers.
 *   <li>Garnish's advice is added to a proxy that lacks it, and {@link ReachReporter} tells the
 *       engine which methods are really intercepted. ({@link Last})
 *   <li>When all singletons exist, {@link ReachReporter#reportStartUp} reports them together, and
 *       the engine builds and checks their layers. A later bean is checked in step 8.
 *   <li>Before its destroy methods, the weaver is told of that. ({@link First})
 * </ol>
 */
public final class BeanLifecycle {
  private BeanLifecycle() {}

  /** Registers its hook ahead of all post-processors, so it also sees the beans that those need. */
  public static final class First implements BeanDefinitionRegistryPostProcessor {
    private final CreationLog creations;
    private final @Nullable WovenBeanRegistrar woven;

    /** The registrar is null without weaving. */
    public First(CreationLog creations, @Nullable WovenBeanRegistrar woven) {
      this.creations = creations;
      this.woven = woven;
    }

    @Override
    public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {}

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
      beans.addBeanPostProcessor(new Hook());
    }

    private final class Hook
        implements InstantiationAwareBeanPostProcessor, DestructionAwareBeanPostProcessor {
      @Override
      public @Nullable Object postProcessBeforeInstantiation(Class<?> type, String name) {
        if (woven != null) {
          woven.weaveDeclaredClasses();
        }
        return null;
      }

      @Override
      public Object postProcessBeforeInitialization(Object bean, String name) {
        creations.noteBare(bean, name);
        return bean;
      }

      @Override
      public Object postProcessAfterInitialization(Object bean, String name) {
        creations.noteInitialized(bean, name);
        if (woven != null) {
          woven.register(bean, name);
        }
        return bean;
      }

      @Override
      public boolean requiresDestruction(Object bean) {
        return woven != null && woven.needsDestruction(bean);
      }

      @Override
      public void postProcessBeforeDestruction(Object bean, String name) {
        requireNonNull(woven).noteDestruction(bean, name);
      }
    }
  }

  /** Ordered right after Spring's auto-proxy creator. */
  public static final class AfterProxying implements BeanPostProcessor, Ordered {
    private final CreationLog creations;
    private final ExistingProxies existing;

    public AfterProxying(CreationLog creations, ExistingProxies existing) {
      this.creations = creations;
      this.existing = existing;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
      if (!GarnishAdvisor.intercepts(bean)) {
        return bean;
      }
      creations.noteProxied(bean, name);
      // A Spring proxy of a woven bean is joined in step 8, which also keeps the method from
      // running the layers again.
      Object target = ProxyTargets.targetOf(bean);
      return existing.mergeWithInner((Advised) bean, Weaving.runsLayers(target, null));
    }

    @Override
    public int getOrder() {
      return HIGHEST_PRECEDENCE + 1;
    }
  }

  /** Comes last, since Spring moves the post-processors that see merged definitions to the end. */
  public static final class Last
      implements MergedBeanDefinitionPostProcessor, SmartInstantiationAwareBeanPostProcessor {
    private final ConfigurableListableBeanFactory beans;
    private final Definitions definitions;
    private final InterceptionPolicy policy;
    private final CreationLog creations;
    private final ReachReporter reporter;

    public Last(
        ConfigurableListableBeanFactory beans,
        InterceptionPolicy policy,
        CreationLog creations,
        ReachReporter reporter) {
      this.beans = beans;
      this.definitions = new Definitions(beans);
      this.policy = policy;
      this.creations = creations;
      this.reporter = reporter;
    }

    @Override
    public void postProcessMergedBeanDefinition(
        RootBeanDefinition definition, Class<?> type, String name) {
      if (policy.planFor(type, name, definitions).way() == Way.PROXY) {
        SubclassProxies.askFor(name, beans);
      }
    }

    @Override
    public boolean postProcessAfterInstantiation(Object bean, String name) {
      creations.forgetEarlyReference(name);
      return true;
    }

    @Override
    public Object getEarlyBeanReference(Object bean, String name) {
      ExistingProxies.removeRepeatedAdvice(bean);
      creations.noteEarlyReference(bean, name);
      return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
      FinishedBean finished = creations.finish(bean, name);
      ExistingProxies.removeRepeatedAdvice(finished.object());
      try {
        reporter.reportFinished(finished);
      } catch (DecorationException e) {
        // Spring would leave it scheduled, or listening, with its protections not running.
        beans.destroyBean(bean);
        throw e;
      }
      return bean;
    }
  }
}
