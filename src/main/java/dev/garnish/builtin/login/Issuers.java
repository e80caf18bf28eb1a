package dev.garnish.builtin.login;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Says who vouched for a user, since two identity providers may each have a user of one name. It
 * goes by the getters' names, because Spring Security's OAuth and SAML modules may be absent.
 */
final class Issuers {
  private static final List<String> GETTERS =
      List.of(
          "getClaims",
          "getTokenAttributes",
          "getAttributes",
          "getAuthorizedClientRegistrationId",
          "getRelyingPartyRegistrationId");

  private static final ClassValue<List<Method>> READERS =
      new ClassValue<>() {
        @Override
        protected List<Method> computeValue(Class<?> type) {
          return GETTERS.stream()
              .map(name -> ClassUtils.getMethodIfAvailable(type, name))
              .filter(
                  getter ->
                      getter != null
                          && getter.getParameterCount() == 0
                          && getter.trySetAccessible())
              .filter(getter -> isSpringSecuritys(type, getter))
              .toList();
        }
      };

  private Issuers() {}

  /** An application's own getter of such a name might load something. */
  private static boolean isSpringSecuritys(Class<?> type, Method getter) {
    return Stream.concat(
            Stream.of(getter.getDeclaringClass()),
            ClassUtils.getAllInterfacesForClassAsSet(type).stream())
        .anyMatch(
            owner ->
                owner.getName().startsWith("org.springframework.security.")
                    && ClassUtils.hasMethod(owner, getter.getName()));
  }

  /** The kind of login, then each issuer or registration that it names. */
  static List<Object> of(Authentication caller) {
    List<Object> issuers = new ArrayList<>(List.of(caller.getClass()));
    for (Object part :
        new @Nullable Object[] {caller, caller.getPrincipal(), caller.getCredentials()}) {
      for (Method reader : part == null ? List.<Method>of() : READERS.get(part.getClass())) {
        Object value = ReflectionUtils.invokeMethod(reader, part);
        // As text, since an issuer may be a URL, whose equals asks the DNS.
        issuers.add(String.valueOf(value instanceof Map<?, ?> claims ? claims.get("iss") : value));
      }
    }
    return issuers;
  }
}
