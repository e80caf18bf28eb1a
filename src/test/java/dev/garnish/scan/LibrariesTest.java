package dev.garnish.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.catalina.startup.Tomcat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tomcat's class stands in for an application's that lies in a jar, in a well-known package. */
class LibrariesTest {
  @ParameterizedTest
  @CsvSource({
    "com.shop, true",
    "org, true",
    "org.apache, true",
    "org.apache.cat, true",
    "org.apache.catalina, false"
  })
  void aWellKnownPackageIsALibrarysUnlessTheApplicationLivesThere(String own, boolean library) {
    assertThat(new ClassScans(List.of(own), false).of(Tomcat.class).isLibrary()).isEqualTo(library);
  }
}
