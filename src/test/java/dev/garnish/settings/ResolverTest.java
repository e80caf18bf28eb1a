package dev.garnish.settings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.Decoration;
import dev.garnish.testing.Fixtures;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Holds the resolver to a model that searches the scopes nearest first. */
class ResolverTest {
  private static final Subject SUBJECT =
      new Subject(List.of("shop.Cart.add"), List.of(new DeclaredRoute("/cart", List.of("GET"))));
  private static final List<DecoratorType> TYPES =
      List.of(Fixtures.LOGGING, Fixtures.WRAP, Fixtures.LOGIN);

  /** One thing said in one scope; {@code aimed} is whether its selector matches the subject. */
  record Statement(Scope scope, DecoratorType type, String option, Object value, boolean aimed) {

    boolean counts() {
      return aimed || scope.compareTo(Scope.RULE) > 0;
    }

    boolean places() {
      boolean switchesOn = counts() && option.equals("enabled") && value.equals(true);
      return switch (scope) {
        case METHOD, CLASS -> true;
        case RULE -> switchesOn;
        case OVERRIDE -> switchesOn && type.kind() == Decoration.Kind.OBSERVER;
        default -> false;
      };
    }
  }

  @Provide
  Arbitrary<List<Statement>> statements() {
    return Combinators.combine(
            Arbitraries.of(Scope.class).filter(scope -> scope != Scope.DEFAULT),
            Arbitraries.of(TYPES),
            Arbitraries.of(true, false, "a", "b", "c"),
            Arbitraries.of(true, false))
        .as(
            (scope, type, value, aimed) ->
                new Statement(
                    scope,
                    type,
                    value instanceof Boolean ? "enabled" : type.isOutermost() ? "roles" : "value",
                    value,
                    aimed))
        .list()
        .ofMaxSize(14);
  }

  private static List<ResolvedLayer> resolve(List<Statement> statements) {
    List<ConfiguredOption> global = new ArrayList<>();
    List<Rule> rules = new ArrayList<>();
    List<LiveOverride> overrides = new ArrayList<>();
    for (Statement said : statements) {
      ConfiguredOption setting =
          new ConfiguredOption(
              said.type, said.type.option(said.option), said.value, "key", Placeholders.NONE);
      Selector selector = Selector.route(said.aimed ? "/cart/**" : "POST /cart");
      switch (said.scope) {
        case GLOBAL -> global.add(setting);
        case RULE ->
            rules.add(new Rule("key", List.of(selector), List.of(setting), List.of(said.type)));
        case OVERRIDE ->
            overrides.add(new LiveOverride(null, said.type, selector, List.of(setting)));
        default -> {}
      }
    }
    return Resolver.resolve(
        SUBJECT,
        written(statements, Scope.CLASS),
        written(statements, Scope.METHOD),
        new Settings(global, rules, List.of()),
        overrides);
  }

  private static List<DeclaredLayer> written(List<Statement> statements, Scope scope) {
    Map<DecoratorType, Map<String, Object>> uses = new LinkedHashMap<>();
    statements.stream()
        .filter(said -> said.scope == scope)
        .forEach(
            said ->
                uses.computeIfAbsent(said.type, type -> new HashMap<>())
                    .put(said.option, said.value));
    return uses.entrySet().stream()
        .map(use -> new DeclaredLayer(use.getKey(), use.getValue()))
        .toList();
  }

  @Property(seed = "1", tries = 500)
  void eachOptionComesFromTheLastWordInTheNearestScope(
      @ForAll("statements") List<Statement> statements) {
    for (ResolvedLayer layer : resolve(statements)) {
      for (Option option : layer.type().options()) {
        Statement nearest =
            new Statement(Scope.DEFAULT, layer.type(), option.name(), option.defaultValue(), true);
        for (Statement said : statements) {
          if (said.counts()
              && said.type == layer.type()
              && said.option.equals(option.name())
              && said.scope.compareTo(nearest.scope) <= 0) {
            nearest = said;
          }
        }
        assertThat(layer.options().get(option.name()))
            .extracting("value", "scope")
            .containsExactly(nearest.value, nearest.scope);
      }
    }
  }

  @Property(seed = "2", tries = 500)
  void theStackIsLoginThenAttachedThenClassThenMethod(
      @ForAll("statements") List<Statement> statements) {
    Function<Scope, List<DecoratorType>> placed =
        scope ->
            statements.stream()
                .filter(said -> said.scope == scope && said.places())
                .map(Statement::type)
                .distinct()
                .toList();
    List<DecoratorType> expected = new ArrayList<>();
    for (Scope scope : List.of(Scope.METHOD, Scope.CLASS)) {
      expected.addAll(
          0, placed.apply(scope).stream().filter(type -> !expected.contains(type)).toList());
    }
    expected.addAll(
        0,
        Stream.concat(placed.apply(Scope.RULE).stream(), placed.apply(Scope.OVERRIDE).stream())
            .distinct()
            .filter(type -> !expected.contains(type))
            .toList());
    if (expected.remove(Fixtures.LOGIN)) {
      expected.add(0, Fixtures.LOGIN);
    }

    assertThat(resolve(statements)).map(ResolvedLayer::type).isEqualTo(expected);
  }
}
