"""What a spill costs: three published models, price years, and the risk index A."""
