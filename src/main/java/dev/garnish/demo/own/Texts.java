package dev.garnish.demo.own;

import jakarta.validation.constraints.Size;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Each handler returns its text as it came. The rest is its decorators' work. */
@RestController
class Texts {
  private static final String PLAIN = "text/plain;charset=UTF-8";
  private static final int MAX_TEXT = 500;

  @Tag("div")
  @Tag("p")
  @Escape
  @GetMapping(path = "/content", produces = "text/html;charset=UTF-8")
  String content(@RequestParam @Size(max = MAX_TEXT) String text) {
    return text;
  }

  @Stars
  @Percents
  @GetMapping(path = "/banner", produces = PLAIN)
  String banner(@RequestParam @Size(max = MAX_TEXT) String text) {
    return text;
  }

  @Percents
  @Stars
  @GetMapping(path = "/banner/reversed", produces = PLAIN)
  String reversed(@RequestParam @Size(max = MAX_TEXT) String text) {
    return text;
  }

  @Signed("Garnish")
  @GetMapping(path = "/signed", produces = PLAIN)
  String signed(@RequestParam @Size(max = MAX_TEXT) String text) {
    return text;
  }

  @Twice
  @Numbered
  @GetMapping(path = "/twice", produces = PLAIN)
  String twice(@RequestParam @Size(max = MAX_TEXT) String text) {
    return text;
  }
}
