package dev.garnish.scan;

import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.ConcurrentReferenceHashMap;

/**
 * Tells a library's classes from the application's, so that a wide pattern does not catch the
 * former. A well-known package only makes a class a suspect: it is the application's all the same
 * if it lies in the application's own package or class folder, or carries a decorator.
 */
final class Libraries {
  private static final List<String> PACKAGES =
      List.of(
          "org.springframework.",
          "javax.",
          "jakarta.",
          "sun.",
          "com.sun.",
          "org.apache.",
          "org.hibernate.",
          "com.zaxxer.",
          "io.micrometer.",
          "io.prometheus.",
          "io.lettuce.",
          "reactor.",
          "com.fasterxml.",
          "tools.jackson.");

  private static final Pattern CLASS_FOLDER = Pattern.compile("^file:.*/$|(BOOT|WEB)-INF/classes");

  private static final Pattern READ_THROUGH_PROXIES =
      Pattern.compile(
          "org\\.(springframework\\.(?!samples)|jspecify|springdoc)|java\\.|kotlin\\.|groovy\\.|scala\\.|io\\.(swagger|micrometer)|(jakarta|javax)\\.(inject|transaction|annotation\\.[A-Z])");

  private final List<String> ownPackages;
  private final List<String> organisations;
  private final Map<Class<?>, Boolean> known = new ConcurrentReferenceHashMap<>();
  private final Map<ProtectionDomain, Boolean> classFolders = new ConcurrentReferenceHashMap<>();

  Libraries(List<String> applicationPackages) {
    this.organisations =
        applicationPackages.stream()
            .map(name -> name.replaceFirst("^(\\w+\\.\\w+)\\..*", "$1") + ".")
            .toList();
    // An application in "org" or "org.apache" does not own all that lies beneath.
    this.ownPackages =
        Stream.concat(applicationPackages.stream(), Stream.of("org.springframework.samples"))
            .map(name -> name + ".")
            .filter(name -> isWellKnown(name) && !PACKAGES.contains(name))
            .toList();
  }

  boolean contain(Class<?> type) {
    return isJdk(type)
        || (isWellKnown(type.getName()) && known.computeIfAbsent(type, suspect -> !isOwn(suspect)));
  }

  /** Whether the class lies in a jar and in another organisation's packages, as MyBatis's do. */
  boolean isThirdParty(Class<?> type) {
    return !organisations.isEmpty()
        && organisations.stream().noneMatch(type.getName()::startsWith)
        && !isOwn(type);
  }

  static boolean isJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
  }

  /** Whether only the compiler reads the annotation, or code that looks through proxies. */
  static boolean isHarmlessToHide(Class<?> annotation) {
    return READ_THROUGH_PROXIES.matcher(annotation.getName()).lookingAt();
  }

  private static boolean isWellKnown(String name) {
    for (String prefix : PACKAGES) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  private boolean isOwn(Class<?> type) {
    return ownPackages.stream().anyMatch(type.getName()::startsWith)
        || classFolders.computeIfAbsent(type.getProtectionDomain(), Libraries::isClassFolder)
        || ClassScan.declaresDecorations(type);
  }

  private static boolean isClassFolder(ProtectionDomain origin) {
    CodeSource source = origin.getCodeSource();
    return source != null && CLASS_FOLDER.matcher(String.valueOf(source.getLocation())).find();
  }
}
