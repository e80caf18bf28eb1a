package dev.garnish.weave;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.core.KotlinDetector;

/**
 * A method whose code has the entry. It belongs to the JVM, and serves every context that needs it.
 */
final class WovenMethod implements AdmittedCall.Code {
  private static final MethodType SPREAD =
      MethodType.methodType(Object.class, Object.class, Object[].class);

  private final Method declaration;
  private final boolean isStatic;
  private final boolean suspends;

  /** The newest first. */
  private final List<Weaving> users = new CopyOnWriteArrayList<>();

  /** Made at the first call, to spare start-up. A race makes it twice, to no harm. */
  private @Nullable MethodHandle ownCode;

  /** Most classes have one bean, which this finds without a lookup. */
  private volatile @Nullable Hit first;

  private record Hit(WovenBeans.Adoption bean, WovenSite site) {}

  WovenMethod(Method declaration) {
    this.declaration = declaration;
    this.isStatic = Modifier.isStatic(declaration.getModifiers());
    this.suspends = KotlinDetector.isSuspendingFunction(declaration);
  }

  Method declaration() {
    return declaration;
  }

  boolean isStatic() {
    return isStatic;
  }

  boolean suspends() {
    return suspends;
  }

  List<Weaving> users() {
    return users;
  }

  /** Lets go of a context that has closed. */
  void forget() {
    first = null;
  }

  /** Null for an object that is no bean. */
  @Nullable WovenSite siteFor(@Nullable Object self) {
    if (self == null) {
      return users.stream()
          .map(user -> user.staticSite(this))
          .filter(Objects::nonNull)
          .findFirst()
          .orElse(null);
    }
    Hit hit = first;
    if (hit != null && hit.bean.refersTo(self)) {
      return hit.bean.isInDestroyMethod() ? null : hit.site;
    }
    WovenBeans.Adoption bean = WovenBeans.adoptionOf(self);
    if (bean == null && self instanceof Advised proxy) {
      bean = WovenBeans.adoptionBehind(proxy);
    }
    WovenSite site = bean == null || bean.isInDestroyMethod() ? null : bean.siteOf(this);
    if (bean != null
        && site != null
        && bean.refersTo(self)
        && (hit == null || hit.bean.refersTo(null))) {
      first = new Hit(bean, site);
    }
    return site;
  }

  /** Calls this very declaration, and not an override of it. */
  @Override
  public @Nullable Object invoke(@Nullable Object self, @Nullable Object[] arguments)
      throws Throwable {
    MethodHandle code = ownCode;
    if (code == null) {
      Class<?> owner = declaration.getDeclaringClass();
      MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(owner, MethodHandles.lookup());
      MethodHandle exact =
          isStatic
              ? MethodHandles.dropArguments(
                  lookup.unreflect(declaration).asFixedArity(), 0, Object.class)
              : lookup.unreflectSpecial(declaration, owner).asFixedArity();
      code = exact.asSpreader(Object[].class, declaration.getParameterCount()).asType(SPREAD);
      ownCode = code;
    }
    return (Object) code.invokeExact(self, arguments);
  }
}
