mod giving_way;
mod polynomials;
mod stored;
