package shop;

import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.MockMvc;

/** The slice leaves out the route that a rule protects, and mocks a decorated service. */
abstract class SliceChecks {
  @Autowired MockMvc mvc;
  @MockitoBean Prices prices;

  @Test
  void decoratorsRunInASlice() throws Exception {
    mvc.perform(get("/orders/1")).andExpect(status().isUnauthorized());
    mvc.perform(get("/orders/1").principal(() -> "user")).andExpect(content().string("costs 0!"));
  }
}
