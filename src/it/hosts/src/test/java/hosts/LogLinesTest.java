package hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.Renderer;
import dev.garnish.annotation.Logging;
import jakarta.persistence.EntityManagerFactory;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Size;
import java.io.IOException;
import java.net.URI;
import java.security.Principal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.hibernate.SessionFactory;
import org.hibernate.stat.Statistics;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.domain.Sort;
import org.springframework.hateoas.CollectionModel;
import org.springframework.hateoas.EntityModel;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.stereotype.Controller;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.ui.Model;
import org.springframework.util.ClassUtils;
import org.springframework.validation.BindingResult;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.view.RedirectView;

/**
 * Whoever sees only Garnish's line can tell what happened, and no secret or query comes with it.
 */
@ExtendWith(OutputCaptureExtension.class)
class LogLinesTest {
  private static Host host;

  public record SignUp(@Email String email, @Size(min = 8) String password) {}

  public record Card(String number, String token) {}

  @Controller
  @Logging
  public static class Pages {
    @Autowired private Owners owners;

    @Bean
    static Renderer<Card> cards() {
      return card -> Map.of("last4", card.number().substring(12), "token", card.token());
    }

    @GetMapping("/owners")
    @ResponseBody
    public String list(Pageable pageable) {
      return "listed";
    }

    public Page<Owner> page(Pageable pageable) {
      return owners.findAll(pageable);
    }

    @Transactional
    public List<Owner> staffOf(long id) {
      Owner boss = owners.findById(id).orElseThrow();
      boss.getStaff().size();
      return boss.getStaff();
    }

    @GetMapping("/missing")
    public ResponseEntity<String> missing() {
      return ResponseEntity.notFound().build();
    }

    @GetMapping("/moved")
    public ResponseEntity<String> moved() {
      return ResponseEntity.status(302)
          .location(URI.create("http://127.0.0.1:81/new?code=zebra"))
          .build();
    }

    @GetMapping("/form")
    @ResponseBody
    public String form(@Valid SignUp signUp, BindingResult errors) {
      errors.reject("closed");
      return "form";
    }

    @GetMapping("/broken")
    public String broken(Pageable pageable, Model model, Principal user, Locale locale) {
      throw new IllegalStateException("No such page", new IOException("Disk full"));
    }

    public void take(Object value) {}

    public void refuse(Object value) {
      throw new IllegalStateException("Refused: " + value);
    }
  }

  @BeforeAll
  static void start() {
    host =
        Host.web(Pages.class)
            .using(Host.Feature.JPA)
            .with("spring.jpa.properties.hibernate.generate_statistics=true")
            .start();
    Owner boss = host.bean(Owners.class).save(new Owner("ann"));
    host.bean(Owners.class).save(new Owner("bob", boss));
  }

  @AfterAll
  static void stop() {
    host.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /owners?page=2&sort=name | list(pageable=PageRequest[page=2, size=20, sort=name: ASC])
          /missing                 | missing() -> ResponseEntity[404 NOT_FOUND] in
          /moved                   | moved() -> ResponseEntity[302 FOUND, location=http://127.0.0.1:81/new] in
          /form?email=a@b&password=zebra | password=***], errors=Errors[password: Size, closed]) -> "form"
          /broken                  | threw java.lang.IllegalStateException: "No such page", caused by java.io.IOException: "Disk full"
          """)
  void aRequestsLineSaysWhatHappened(String path, String line, CapturedOutput output) {
    host.get(path);

    assertThat(output).contains(line).doesNotContain("zebra");
  }

  @Test
  void entitiesShowWhatIsLoadedAndLoadNothing(CapturedOutput output) {
    Statistics statistics =
        host.bean(EntityManagerFactory.class).unwrap(SessionFactory.class).getStatistics();
    statistics.clear();
    host.bean(Pages.class).page(PageRequest.of(0, 1, Sort.by("name").descending()));
    host.bean(Pages.class).staffOf(1);

    assertThat(output)
        .contains(
            "-> Page[page=0, size=1, total=2, content=[Owner[id=2, name=\"bob\", boss=<Owner not"
                + " loaded>, staff=<not loaded>]]]",
            "-> [Owner[id=2, name=\"bob\", boss=Owner[id=1, name=\"ann\", boss=null, staff=[<Owner"
                + " again>]]");
    assertThat(statistics.getPrepareStatementCount()).as("the methods' own").isEqualTo(4);
  }

  record Member(String getName, String password) implements Principal {}

  @Test
  void aMessageIsLeftOutIfItMayQuoteWhatTheLineDoesNotShow(CapturedOutput output) {
    Member member = new Member("ann", "zebra");
    for (Object value :
        List.of(
            member,
            new TestingAuthenticationToken(member, ""),
            new Card("zebra-1111111111", "ann"),
            ResponseEntity.ok().header("Set-Cookie", "zebra").build())) {
      assertThatThrownBy(() -> host.bean(Pages.class).refuse(value)).hasMessageContaining("zebra");
    }

    assertThat(output).contains("threw java.lang.IllegalStateException in").doesNotContain("zebra");
  }

  static Stream<Arguments> values() throws Exception {
    Class<?> mapper =
        ClassUtils.forName(
            ClassUtils.isPresent("tools.jackson.databind.ObjectMapper", null)
                ? "tools.jackson.databind.ObjectMapper"
                : "com.fasterxml.jackson.databind.ObjectMapper",
            null);
    Object node =
        mapper
            .getMethod("readTree", String.class)
            .invoke(
                BeanUtils.instantiateClass(mapper),
                "{\"a\": [1, true, null, \"x\"], \"token\": \"zebra\"}");
    return Stream.of(
        Arguments.of("{\"a\"=[1, true, null, \"x\"], \"token\"=***}", node),
        Arguments.of(
            "ModelAndView[view=\"home\", model={\"secret\"=***}]",
            new ModelAndView("home", "secret", "zebra")),
        Arguments.of("RedirectView[/login]", new RedirectView("/login?code=zebra")),
        Arguments.of(
            "ProblemDetail[status=409, title=\"Conflict\", detail=\"Taken\"]",
            ProblemDetail.forStatusAndDetail(HttpStatus.CONFLICT, "Taken")),
        Arguments.of(
            "EntityModel[Card[last4=\"1111\", token=***]]",
            EntityModel.of(new Card("4111111111111111", "zebra"))),
        Arguments.of("CollectionModel[[1]]", CollectionModel.of(List.of(1))),
        Arguments.of(
            "Slice[page=0, size=1, hasNext=false, content=[1]]", new SliceImpl<>(List.of(1))),
        Arguments.of("Unpaged[]", Pageable.unpaged()),
        Arguments.of("<Card>", new Card("short", "ann")),
        Arguments.of(
            "ModelAndView[view=\"redirect:/reset\"]",
            new ModelAndView("redirect:/reset?token=zebra")),
        Arguments.of(
            "RedirectView[https://127.0.0.1/back]",
            new RedirectView("https://ann:zebra@127.0.0.1/back#token=zebra")),
        Arguments.of(
            "ResponseEntity[201 CREATED, location=/a b]",
            ResponseEntity.status(201).header("Location", "/a b").build()),
        Arguments.of("Optional.empty", Optional.empty()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("values")
  void anEverydayValueIsShownAsAPersonNeedsIt(
      String expected, Object value, CapturedOutput output) {
    host.bean(Pages.class).take(value);

    assertThat(output).contains("take(value=" + expected + ")");
  }
}
