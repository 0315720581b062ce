"""The columns that the GTFS reference defines in the tables that are read. Passing them over needs no warning."""

DEFINED = {
    "stops": """stop_id stop_code stop_name tts_stop_name stop_desc stop_lat stop_lon zone_id stop_url location_type
        parent_station stop_timezone wheelchair_boarding level_id platform_code stop_access""",
    "routes": """route_id agency_id route_short_name route_long_name route_desc route_type route_url route_color
        route_text_color route_sort_order continuous_pickup continuous_drop_off network_id cemv_support""",
    "trips": """route_id service_id trip_id trip_headsign trip_short_name direction_id block_id shape_id
        wheelchair_accessible bikes_allowed cars_allowed safe_duration_factor safe_duration_offset""",
    # The reference has no `track`, but it is read.
    "stop_times": """trip_id arrival_time departure_time stop_id location_group_id location_id stop_sequence
        stop_headsign start_pickup_drop_off_window end_pickup_drop_off_window pickup_type drop_off_type
        continuous_pickup continuous_drop_off shape_dist_traveled timepoint pickup_booking_rule_id
        drop_off_booking_rule_id track""",
    "agency": """agency_id agency_name agency_url agency_timezone agency_lang agency_phone agency_fare_url agency_email
        cemv_support""",
    "transfers": """from_stop_id to_stop_id from_route_id to_route_id from_trip_id to_trip_id transfer_type
        min_transfer_time""",
    "calendar": "",
    "calendar_dates": "",
    "shapes": "shape_pt_sequence shape_dist_traveled",
    "frequencies": "exact_times",
}
