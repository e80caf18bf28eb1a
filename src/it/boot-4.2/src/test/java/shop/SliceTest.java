package shop;

import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;

@WebMvcTest(Orders.class)
@AutoConfigureMockMvc(addFilters = false)
class SliceTest extends SliceChecks {}
