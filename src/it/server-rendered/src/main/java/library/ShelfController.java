package library;

import org.springframework.beans.propertyeditors.StringTrimmerEditor;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.ui.Model;
import org.springframework.web.bind.WebDataBinder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.InitBinder;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ResponseStatusException;

@Controller
@RequestMapping("/shelves/{id}")
class ShelfController {
  private final Shelves shelves;

  ShelfController(Shelves shelves) {
    this.shelves = shelves;
  }

  @InitBinder
  void trim(WebDataBinder binder) {
    binder.setAllowedFields("name");
    binder.registerCustomEditor(String.class, new StringTrimmerEditor(false));
  }

  @ModelAttribute("shelf")
  Shelf shelf(@PathVariable long id) {
    return shelves
        .findById(id)
        .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND));
  }

  @GetMapping
  String show(
      @ModelAttribute Shelf shelf,
      @RequestParam(defaultValue = "false") boolean titles,
      Model model) {
    model.addAttribute("showTitles", titles);
    return "shelf";
  }

  @PostMapping
  @Transactional
  public String rename(@ModelAttribute Shelf shelf) {
    shelves.save(shelf);
    return "redirect:/shelves/" + shelf.getId();
  }
}
