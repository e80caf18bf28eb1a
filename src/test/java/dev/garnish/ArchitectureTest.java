package dev.garnish;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.Slice;
import dev.garnish.engine.LayerView;
import dev.garnish.web.RoutingTable;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.garnish");

  /** Top to bottom. The built-ins stand apart, on the public API alone. */
  private static final List<String> PACKAGES =
      List.of(
          "test",
          "autoconfigure",
          "admin",
          "beans",
          "function",
          "proxy",
          "weave",
          "web",
          "fleet",
          "live",
          "engine",
          "call",
          "scan",
          "settings.file",
          "settings",
          "result");

  @ParameterizedTest
  @FieldSource("PACKAGES")
  void aPackageUsesNoneAboveIt(String name) {
    noClasses()
        .that()
        .resideInAPackage("dev.garnish." + name)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            Stream.concat(PACKAGES.stream().limit(PACKAGES.indexOf(name)), Stream.of("demo.."))
                .map(above -> "dev.garnish." + above)
                .toArray(String[]::new))
        .check(MAIN);
  }

  @Test
  void noWayInUsesAnother() {
    slices()
        .matching("dev.garnish.(*)")
        .that(
            describe(
                "are ways in", (Slice slice) -> slice.getNamePart(1).matches("proxy|weave|web")))
        .should()
        .notDependOnEachOther()
        .check(MAIN);
  }

  @Test
  void everyPackageHasItsPlace() {
    assertThat(MAIN)
        .map(type -> type.getPackageName().replaceFirst("^dev\\.garnish\\.?", ""))
        .allMatch(
            name ->
                PACKAGES.contains(name)
                    || name.matches("|(secret|time|context|annotation|builtin|demo).*"));
  }

  @Test
  void theBuiltInsUseOnlyThePublicApi() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.garnish.builtin..", "dev.garnish.annotation..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            PACKAGES.stream().map(name -> "dev.garnish." + name).toArray(String[]::new))
        .check(MAIN);
  }

  @Test
  void sharedCodeKnowsNoBuiltIn() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "..autoconfigure", "..admin", "..web", "..builtin..", "..annotation..", "..demo..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.garnish.builtin..", "dev.garnish.annotation..")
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
            resideInAnyPackage("dev.garnish", "dev.garnish.annotation..", "dev.garnish.demo..")
                .or(belongToAnyOf(RoutingTable.class, LayerView.class))
                .or(resideOutsideOfPackage("dev.garnish..")))
        .check(MAIN);
  }

  @Test
  void onlyWhatAnotherPackageNeedsIsPublic() {
    assertThat(MAIN)
        .filteredOn(
            type -> type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
        .filteredOn(
            type ->
                !type.getName()
                    .matches(
                        "dev.garnish.([A-Z].*|test.*|weave.Woven|beans.BeanLifecycle|annotation.*|demo.*|autoconfigure.Garnish\\w*Configuration)"))
        .filteredOn(
            type ->
                type.getDirectDependenciesToSelf().stream()
                        .allMatch(
                            use -> use.getOriginClass().getPackage().equals(type.getPackage()))
                    && type.getDirectDependenciesToSelf().stream()
                        .noneMatch(
                            use ->
                                use.getOriginClass().getModifiers().contains(JavaModifier.PUBLIC)
                                    && use.getDescription()
                                        .matches(".* has (generic )?(return type|parameter).*")))
        .isEmpty();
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
