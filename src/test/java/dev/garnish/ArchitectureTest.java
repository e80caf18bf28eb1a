package dev.garnish;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.garnish.engine.LayerView;
import dev.garnish.web.RoutingTable;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.garnish");

  @ParameterizedTest
  @CsvSource({
    "annotation,",
    "builtin, annotation",
    "settings,",
    "engine, settings",
    "web, annotation builtin settings engine",
    "admin, annotation builtin settings engine web",
    "autoconfigure, annotation builtin settings engine web admin"
  })
  void aPackageUsesOnlyTheRootAndThoseBeneathIt(String name, String beneath) {
    String[] allowed =
        Stream.concat(
                Stream.of("dev.garnish"),
                Stream.of((name + " " + Objects.toString(beneath, "")).split(" "))
                    .map(other -> "dev.garnish." + other + ".."))
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAPackage("dev.garnish." + name + "..")
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(allowed).or(resideOutsideOfPackage("dev.garnish..")))
        .check(MAIN);
  }

  @Test
  void theExtensionApiNeedsOnlyTheJdk() {
    classes()
        .that()
        .resideInAPackage("dev.garnish")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("dev.garnish", "java..", "org.jspecify..")
        .check(MAIN);
  }

  @Test
  void theDemoUsesOnlyThePublicApi() {
    classes()
        .that()
        .resideInAPackage("dev.garnish.demo..")
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage("dev.garnish", "dev.garnish.annotation", "dev.garnish.demo..")
                .or(belongToAnyOf(RoutingTable.class, LayerView.class))
                .or(resideOutsideOfPackage("dev.garnish..")))
        .check(MAIN);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.garnish.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void theLibraryKeepsOffWhatMovedInBoot4() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.garnish.demo..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "com\\.fasterxml\\..*|.*\\.health\\..*|.*\\.EnvironmentPostProcessor|.*\\.HttpHeaders|org\\.springframework\\..*[a-z]AutoConfiguration")
        .check(MAIN);
  }
}
