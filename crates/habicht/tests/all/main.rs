mod giving_way;
mod stored;
